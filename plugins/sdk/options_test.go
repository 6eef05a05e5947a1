package sdk

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/search"
)

func TestAMisspeltOptionIsNotZero(t *testing.T) {
	optimizer := Optimizer{
		Options: []Parameter{{Name: "tolerance", Default: "2"}, {Name: "limit", Optional: true}},
		Search: func(_ search.Problem, _ search.OptimizerLab, options Options) (search.Proposal, error) {
			if options.Number("tolerance") != 2 || options.Int("limit") != 0 {
				t.Errorf("the options are %v", options)
			}
			options.Number("tolerancy")
			return search.Proposal{}, nil
		},
	}
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "did you mean") {
			t.Errorf("got %s", cause)
		}
	}()
	_, _ = optimizer.With(nil)(search.Problem{}, nil)
}
