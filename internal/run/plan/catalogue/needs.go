package catalogue

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
)

// A need is something that an item lacks, and that only the user can give.
type need struct {
	what    string
	how     string // the answers, as a terminal and a plan's list of skipped items word them
	answers []question.Answer
}

// missingInputs is the error of an item that has needs.
type missingInputs []need

func (m missingInputs) Error() string { return "it needs " + m.join("; and ") }

func (m missingInputs) join(separator string) string {
	texts := make([]string, len(m))
	for i, n := range m {
		texts[i] = n.what
		if n.how != "" {
			texts[i] += " (" + n.how + ")"
		}
	}
	return strings.Join(texts, separator)
}

func (b *builder) missingInputs(it *Item) (missing missingInputs) {
	add := func(what, how string, answers ...question.Answer) {
		missing = append(missing, need{what, how, answers})
	}
	if it.Model.LeadTime.Family == "" {
		add("a lead time", `--lead-time PERIODS, a "lead time" column in --items, or purchase orders in --orders`,
			question.Supply("lead-time"), question.Supply("orders").To("take the lead time from them"))
	}
	if b.Goals.ByValue && b.Goals.FillRate > 0 && it.Price == nil {
		add("a price, since service counts by value", "")
	}
	if b.Defaults.HasOwnCosts() {
		return missing
	}
	switch {
	case it.Model.Costs.Holding > 0:
	case it.Price != nil && *it.Price == 0:
		add("a price above 0", "")
	default:
		add("a cost of holding stock",
			`--holding COST for a unit and period, or a "price" column in --items with --holding-rate 25%`,
			question.Supply("holding"), question.Supply("holding-rate").If("the item list has prices"))
	}
	if it.Model.ShortageRate() == 0 && it.Target == nil && len(b.Defaults.Constraints) == 0 &&
		b.Goals.FillRate == 0 && it.Selling() != nil {
		cost, per := "backorder", "a unit and period"
		if it.Model.Rules.LostSales {
			cost, per = "shortage", "a sale that is lost"
		}
		add("a reason not to run out", "--fill-rate 0.98, --"+cost+" COST for "+per+", or such a column in --items",
			question.Supply("fill-rate"), question.Supply(cost))
	}
	return missing
}

// unplannable is the question that stops a plan in which no item is fit, and one has needs.
type unplannable struct {
	item  string
	needs missingInputs
}

func (u unplannable) lead() string {
	return fmt.Sprintf("to plan %q and the other items, Restock also needs", u.item)
}

// Error lists the needs for a terminal, where a question's one sentence would be too long for so many answers.
func (u unplannable) Error() string {
	return u.lead() + ":\n  - " + u.needs.join("\n  - ") + "\nA --scenario file can give these too."
}

func (u unplannable) Unwrap() error {
	asked := &question.Question{Remark: "Columns of the item list can give these too."}
	var whats []string
	for _, n := range u.needs {
		whats = append(whats, n.what)
		asked.Answers = append(asked.Answers, n.answers...)
	}
	asked.Evidence = u.lead() + " " + strings.Join(whats, ", and ")
	return asked
}
