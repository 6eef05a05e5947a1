package cli

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

// completionTimeout keeps a plugin that hangs from holding the prompt for long, unless --plugin-timeout is given.
const completionTimeout = time.Second

// describe asks the plugins that the command itself would start. A failure leaves nothing to offer.
func (a *app) describe(wanted ...sdk.Kind) (descriptions []sdk.Description) {
	if a.pluginTimeout == host.DefaultTimeout {
		a.pluginTimeout = completionTimeout
	}
	all := []sdk.Kind{sdk.PolicyKind, sdk.OptimizerKind, sdk.SelectorKind}
	unneeded := slices.DeleteFunc(all, func(kind sdk.Kind) bool { return slices.Contains(wanted, kind) })
	plugins, err := a.openHost(unneeded...)
	if err != nil {
		return nil
	}
	defer plugins.Close()
	for _, kind := range wanted {
		for _, component := range plugins.Components(kind) {
			descriptions = append(descriptions, component.Description)
		}
	}
	return descriptions
}

func (a *app) componentsOf(wanted ...sdk.Kind) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
		for _, component := range a.describe(wanted...) {
			offers = append(offers, cobra.CompletionWithDesc(component.Name, component.Summary))
		}
		return startingWith(typed, offers), cobra.ShellCompDirectiveNoFileComp
	}
}

func (a *app) selectors(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	offers, directive := a.componentsOf(sdk.SelectorKind)(command, args, typed)
	offers = append(offers, cobra.CompletionWithDesc(scenario.NoSelector, "no selection after the search"))
	return startingWith(typed, offers), directive
}

// choicesAt offers the values of a scenario's key.
func choicesAt(path string) cobra.CompletionFunc {
	return func(command *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		var choices []string
		for _, key := range scenario.Keys() {
			if key.Path == path {
				choices = key.Choices
			}
		}
		return words(choices...)(command, args, typed)
	}
}

// changes completes --set: the path a section at a time, and then the value.
func (a *app) changes(
	command *cobra.Command, args []string, typed string,
) (offers []string, _ cobra.ShellCompDirective) {
	if path, value, ok := strings.Cut(typed, "="); ok {
		offers, directive := a.valuesAt(path)(command, args, value)
		for i := range offers {
			offers[i] = path + "=" + offers[i]
		}
		return offers, directive
	}
	section := typed[:strings.LastIndex(typed, ".")+1]
	keys := scenario.Keys()
	if section == "policy.params." || section == "search.bounds." {
		keys = a.parameterKeys(section)
	}
	for _, key := range keys {
		if name, ok := strings.CutPrefix(key.Path, section); ok && !strings.Contains(name, ".") {
			next := "="
			if key.Section {
				next = "."
			}
			summary, _, _ := strings.Cut(key.Meaning, ". ")
			offers = append(offers, cobra.CompletionWithDesc(key.Path+next, strings.TrimSuffix(summary, ".")))
		}
	}
	return startingWith(typed, offers), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func (a *app) valuesAt(path string) cobra.CompletionFunc {
	switch strings.TrimSuffix(path, ".name") {
	case "policy":
		return a.componentsOf(sdk.PolicyKind)
	case "search.optimizer":
		return a.componentsOf(sdk.OptimizerKind)
	case "search.selector":
		return a.selectors
	}
	return choicesAt(path)
}

// parameterKeys returns the parameters of all policies, as keys of a section.
func (a *app) parameterKeys(section string) (keys []scenario.Key) {
	for _, policy := range a.describe(sdk.PolicyKind) {
		for _, parameter := range policy.Parameters {
			path := section + parameter.Name
			if !slices.ContainsFunc(keys, func(key scenario.Key) bool { return key.Path == path }) {
				keys = append(keys, scenario.Key{Path: path, Meaning: parameter.Meaning})
			}
		}
	}
	return keys
}
