package sweep

import (
	"fmt"
	"strings"
	"testing"
)

func TestFactors(t *testing.T) {
	for text, want := range map[string]string{
		"a=4, 9,19,4":                  "[4 9 19]",
		"a=-1..2,7":                    "[-1 0 1 2 7]",
		"a=0.9..0.99:0.03":             "[0.9 0.93 0.96 0.99]",
		"a={x: 1, y: [2, 3]},min(1,2)": "[{x: 1, y: [2, 3]} min(1,2)]",
		`a="x, y",z`:                   `["x, y" z]`,
		"a":                            "has no =",
		"a=1,,2":                       "empty value",
		"a=4..1":                       "must rise",
		"a=1..4:0":                     "must rise",
		"a=0.1..0.5":                   "needs a step",
		"a=1..99999999999":             "more than 10000",
	} {
		factors, err := ParseFactors([]string{text})
		if err == nil && fmt.Sprint(factors[0].Levels) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, %v; want %s", text, factors, err, want)
		}
	}
}
