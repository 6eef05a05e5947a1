package scenario

// The names, parameters and options of components are open, because any plugin may add to them.
func componentName() shape { return shape{Type: []string{"string"}} }

func componentKeys(kind string) keys {
	return keys{
		"name":    componentName().means("The " + kind + "'s name. `restock plugin list` shows them all."),
		"options": entriesOf(anyText()).means("The " + kind + "'s options. `restock plugin list NAME` describes them."),
	}
}

func policyKeys() keys {
	return componentKeys("policy").and(keys{
		"params": entriesOf(anyNumber()).means(
			"The policy's settings, such as reorder_point. `restock plugin list NAME` describes them."),
		"label": anyText().means("What the results call this policy."),
	})
}

// variantShape is an entry of a list of policies. In a network, or with a second supplier, it needs no name.
func variantShape() shape {
	policy := keys{"policy": defined("policy").means("The policy in place of the scenario's own.")}
	second := keys{"expedite": sectionOf(policy).means("The second supplier's policy.")}
	return either(componentName(), sectionOf(policyKeys().and(second).and(keys{
		"stock_points": entriesOf(sectionOf(policy.and(second)).means("A stock point's policies.")).means(
			"The stock points whose policies differ from the scenario's own."),
	})))
}

func searchShape() shape {
	component := func(kind, fallback string) shape {
		return either(componentName(), sectionOf(componentKeys(kind))).byDefault(fallback)
	}
	bound := either(anyNumber(), sectionOf(keys{
		"min":  anyNumber().means("The least value to try."),
		"max":  anyNumber().means("The greatest value to try."),
		"step": positive().means("The distance between the values to try."),
	}))
	return sectionOf(keys{
		"optimizer": component("optimizer", defaultOptimizer).means(
			"The method that proposes settings: a name, or a name with options."),
		"selector": component("selector", defaultSelector).means(
			"The method that picks the best of the finalists: a name, a name with options, or " + NoSelector + "."),
		"budget": wholeFrom(1, MaxBudget).means(
			"The replications for search and selection together. It is never exceeded."),
		"bounds": entriesOf(bound.means("A range to search, or one number that fixes the parameter.")).means(
			"Where to search, by the name of a policy's parameter, " +
				"or in a network by a path such as depot.order_up_to."),
		"policies": listOf(defined("variant"), 0, maxPolicies).means("The policies to search."),
	})
}

func compareShape() shape {
	return sectionOf(keys{
		"clusters": wholeFrom(1, maxPolicies).means(
			"The number of clusters. By default the tree is cut at its widest gap."),
		"correction": setting("none", "bonferroni").means(
			"With bonferroni, the intervals are widened so that they hold all at once."),
	})
}

func studyShape() shape {
	published := sectionOf(policyKeys().and(keys{
		"cost":    anyNumber().means("The printed cost."),
		"cluster": wholeFrom(1, maxPolicies).means("The printed cluster."),
		"figures": entriesOf(anyNumber()).means("Further printed values, by name."),
		"signs":   anyText().means("The printed tests against the next entries, each +, - or ?."),
	}), "label", "name")
	return sectionOf(keys{
		"repeats": wholeFrom(1, maxPolicies).byDefault(defaultRepeats).means("The searches of each policy."),
		"note":    anyText().means("A remark to stand at the top of the result."),
		"published": listOf(published, 0, maxPolicies).means(
			"Settings and results from elsewhere, to show beside Restock's."),
		"full": entriesOf(anyText()).means("The values that --full changes, by path, such as study.repeats: 20."),
	})
}
