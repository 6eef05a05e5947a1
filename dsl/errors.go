package dsl

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/expr-lang/expr/file"

	"github.com/restock-sim/restock/core/fault"
)

// errorAt returns an error that shows the source with a mark under the character at an offset.
func (t sourceText) errorAt(offset int, format string, args ...any) error {
	const window = 60 // the characters that are shown on each side of the mark
	runes := []rune(strings.NewReplacer("\n", " ", "\t", " ", "\r", " ").Replace(t.source))
	offset = min(offset, len(runes))
	from := max(0, offset-window)
	to := min(len(runes), offset+window)
	return fault.Field(t.field, "at column %d: %s\n    %s\n    %s^",
		offset+1, fmt.Sprintf(format, args...), string(runes[from:to]), strings.Repeat(" ", offset-from))
}

// fromExpr turns an error of the library expr into an input error in the user's terms.
func (t sourceText) fromExpr(err error) error {
	if located, ok := errors.AsType[*file.Error](err); ok {
		plain := strings.NewReplacer(
			"float64", "number", "boolean", "true/false", "bool", "true/false", "token EOF", "end of the expression")
		return t.errorAt(located.From, "%s%s", plain.Replace(located.Message), t.mendFor(located.Message))
	}
	if err != nil {
		return fault.Field(t.field, "cannot be read: %v", err)
	}
	return nil
}

// mendFor returns advice for the mistakes that come from habits of Python and of spreadsheets.
func (t sourceText) mendFor(problem string) string {
	switch {
	case strings.Contains(problem, `("if")`):
		return "; write `condition ? a : b`"
	case strings.Contains(problem, `("for")`):
		return "; there are no loops, but a policy can write `sum(open_orders, .quantity)`"
	case strings.Contains(problem, "mismatched types") && strings.Contains(problem, "bool"):
		return "; to count a condition, write `condition ? 1 : 0`"
	case regexp.MustCompile(`\d\s*%\s*($|[)*/,])`).MatchString(t.source):
		return "; % is the remainder, so write a share as 0.98"
	}
	return ""
}
