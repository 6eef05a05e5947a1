package fault_test

import (
	"io"
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

func TestSuggest(t *testing.T) {
	known := []string{"lead_time", "holding", "sd", "mean"}
	for name, want := range map[string]string{
		"leadtime":     `did you mean "lead_time"?`,
		"Lead Time":    `did you mean "lead_time"?`,
		"holding_cost": `did you mean "holding"?`,
		"std":          `did you mean "sd"?`,
		"maen":         `did you mean "mean"?`,
		"colour":       "choose from lead_time, holding, sd, mean",
	} {
		if got := fault.Suggest(name, known); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

func TestUnderExtendsOnlyInputErrors(t *testing.T) {
	got := fault.Under("lead_time", fault.Field("sd", "is %d", -1))
	if got.Error() != "lead_time.sd is -1" || !fault.IsInput(got) {
		t.Errorf("got %q", got)
	}
	if got := fault.Under("lead_time", io.EOF); got.Error() != "EOF" || fault.IsInput(got) {
		t.Errorf("got %q", got)
	}
}
