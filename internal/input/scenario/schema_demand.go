package scenario

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
)

func demandShape() shape {
	block := steps().means("Resamples in runs of so many periods, which keeps the pattern over time.")
	return either(
		distributionShape(keys{
			"season": listOf(amount(), 1, 0).means(
				"The factors by which the mean is multiplied, period by period."),
			"trend":           anyNumber().means("What is added to the mean in each period. It needs run.periods."),
			"autocorrelation": numberFrom(-1, 1).means("The correlation between successive periods."),
		}),
		sectionOf(keys{
			"sequence": listOf(anyNumber(), 1, 0).means(
				"The demand of each period, replayed from its start again if the run is longer."),
			"block": block,
		}, "sequence"),
		sectionOf(historyKeys("sales").and(keys{
			"sampling": setting("independent", "blocks", "replay").means(
				"Resamples the history period by period, or in blocks, or replays it."),
			"block": block,
		}), "history"),
		sectionOf(keys{
			"arrivals": defined("distribution").means("The time between two customers."),
			"size":     defined("distribution").means("The quantity that one customer takes."),
		}, "arrivals", "size"),
	)
}

func leadTimeShape() shape {
	return either(
		defined("distribution"),
		sectionOf(historyKeys("purchase orders").and(keys{
			"supplier": anyText().means("The supplier whose orders count."),
		}), "history"),
	)
}

func historyKeys(records string) keys {
	all := keys{
		"history": either(anyText(), listOf(anyText(), 1, 0)).means(
			"A file, folder or database of " + records + ", or a list of them. It is found beside the scenario."),
		"item": anyText().means("The item's name in the history."),
	}
	for _, option := range new(reading.Options).Fields() {
		value := anyText()
		usage := strings.ReplaceAll(option.Usage, "`", "")
		if option.Choices != nil {
			value = word(option.Choices...)
		} else if option.Repeats {
			value = either(anyText(), listOf(anyText(), 0, 0))
		}
		all[option.Key()] = value.means(strings.ToUpper(usage[:1]) + usage[1:] + ".")
	}
	return all
}

// distributionShape has a form for each family, so that an editor offers only that family's parameters.
func distributionShape(more keys) shape {
	parameters := keys{
		"value":  amount().means("The one value."),
		"mean":   amount().means("The mean of the variable itself, also for the lognormal."),
		"sd":     amount().means("The standard deviation of the variable itself, also for the lognormal."),
		"min":    anyNumber().means("The least value."),
		"mode":   anyNumber().means("The most likely value."),
		"max":    amount().means("The greatest value."),
		"values": listOf(anyNumber(), 1, 0).means("The values that can be drawn."),
		"weights": listOf(amount(), 0, 0).means(
			"A weight for each value. Without them, all values are equally likely."),
	}
	forms := []shape{amount()}
	for _, family := range families() {
		own := keys{"distribution": word(family).means("The family of the distribution. Negative draws count as zero.")}
		names := parametersOf(family)
		for _, name := range names {
			own[name] = parameters[name]
		}
		required := slices.DeleteFunc(names, func(name string) bool { return name == "weights" })
		forms = append(forms, sectionOf(own.and(more), append([]string{"distribution"}, required...)...))
	}
	return either(forms...)
}
