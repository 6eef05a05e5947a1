// Package conformance is the kit that `restock plugin check` runs. A component's own test can run the
// same checks in its process, with Component.
package conformance

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A Check is one requirement, and why it is not met, if so.
type Check struct {
	Name string
	Err  error
}

// Component checks a Policy, an Optimizer or a Selector in this process, and returns what fails.
func Component(component sdk.Component) error {
	description := component.Describe()
	checks := []Check{Description(description)}
	options := ExampleOptions(description)
	if checks[0].Err == nil {
		switch c := component.(type) {
		case sdk.Policy:
			checks = Policy(inProcess(c, options))
		case sdk.Optimizer:
			checks = Optimizer(c.With(options))
		case sdk.Selector:
			checks = Selector(c.With(options))
		default:
			return fmt.Errorf("%T is not an sdk.Policy, sdk.Optimizer or sdk.Selector", component)
		}
	}
	var failures []error
	for _, check := range checks {
		if check.Err != nil {
			failures = append(failures, fmt.Errorf("%s, %s: %w", description.Name, check.Name, check.Err))
		}
	}
	return errors.Join(failures...)
}

// ExampleOptions returns the options that the kit sets: the examples of those that are required.
func ExampleOptions(d sdk.Description) sdk.Options {
	options := sdk.Options{}
	for _, option := range d.Options {
		if option.Required() && option.Example != "" {
			options[option.Name] = option.Example
		}
	}
	return options
}

// longestName keeps a name within a line of a table.
const longestName = 60

// ValidName reports whether a component may have the name.
func ValidName(name string) bool {
	isWords := regexp.MustCompile(`^[a-z][a-z0-9]*([-_][a-z0-9]+)*$`).MatchString(name)
	return isWords && len(name) <= longestName && name != "none"
}

// Description checks that a component describes itself in full.
func Description(d sdk.Description) Check {
	var problems []error
	require := func(met bool, format string, args ...any) {
		if !met {
			problems = append(problems, fmt.Errorf(format, args...))
		}
	}
	require(slices.Contains([]sdk.Kind{sdk.PolicyKind, sdk.OptimizerKind, sdk.SelectorKind}, d.Kind),
		"the kind %q is not policy, optimizer or selector", d.Kind)
	require(ValidName(d.Name), "the name %q is not lower-case words joined by hyphens", d.Name)
	require(d.Summary != "", "it has no summary")
	for _, list := range [][]sdk.Parameter{d.Parameters, d.Options} {
		for i, p := range list {
			earlier := sdk.ParameterNames(list[:i])
			require(p.Meaning != "", "%s has no meaning", p.Name)
			require(!slices.Contains(earlier, p.Name), "%s is described twice", p.Name)
			require(p.NotBelow == "" || slices.Contains(earlier, p.NotBelow),
				"%s must not be below %s, which does not come before it", p.Name, p.NotBelow)
			require(p.Min == nil || p.Max == nil || *p.Min <= *p.Max, "%s has its Min above its Max", p.Name)
			if p.Default != "" {
				_, err := sdk.ResolveOptions([]sdk.Parameter{p}, nil)
				require(err == nil, "the default of %v", err)
			}
		}
	}
	for _, p := range d.Parameters {
		require(p.Type == "" || p.Type == sdk.Number || p.Type == sdk.Whole,
			"the parameter %s is not a number; make it an option", p.Name)
		problems = append(problems, dsl.CheckName(p.Name, p.Name))
	}
	for _, option := range d.Options {
		require(!option.Required() || option.Example != "", "the required option %s has no Example to try", option.Name)
	}
	return Check{"description", errors.Join(problems...)}
}
