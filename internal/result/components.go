package result

import "github.com/restock-sim/restock/plugins/sdk"

// A Component is a policy, an optimizer or a selector, with the file of the plugin that serves it.
type Component struct {
	sdk.Description
	File string `json:"file"`
}

// A Finding is the outcome of one conformance check.
type Finding struct {
	Component string `json:"component"`
	Check     string `json:"check"`
	Passed    bool   `json:"passed"`
	Problem   string `json:"problem,omitempty"`
}
