package optimize

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/internal/result"
)

func settingsText(policy result.Policy) string {
	var parts []string
	for _, param := range policy.Params {
		parts = append(parts, fmt.Sprintf("%s %.6g", param.Name, param.Value))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// paramsText is settingsText for the settings of a policy that is not known.
func paramsText(settings search.Settings) string {
	var policy result.Policy
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		policy.Params.Add(name, settings[name])
	}
	return settingsText(policy)
}

// listed joins words as a sentence does.
func listed(words []string) string {
	const mostListed = 12
	if len(words) > mostListed {
		words = append(words[:mostListed:mostListed], fmt.Sprint(len(words)-mostListed, " more"))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
