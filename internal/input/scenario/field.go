package scenario

import (
	"fmt"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/database"
)

// A field is a value under its path. Reading one records the first error and goes on with a zero, so
// that the code that reads a section needs no checks between its lines.
type field struct {
	*value
	path    string
	failure *error
}

func (f field) given() bool { return f.kind != null }

func (f field) fail(format string, args ...any) { f.check(fault.Field(f.path, format, args...)) }

func (f field) check(err error) {
	if *f.failure == nil {
		*f.failure = err
	}
}

func (f field) get(key string) field {
	child := f.child(key)
	if child == nil {
		child = &value{}
	}
	return field{child, strings.TrimPrefix(f.path+"."+key, "."), f.failure}
}

// need is get for a key that must be given.
func (f field) need(key, example string) field {
	child := f.get(key)
	if !child.given() {
		child.fail("is missing; add it, as in `%s: %s`", key, example)
	}
	return child
}

// longestQuote is the most bytes of a value that an error repeats.
const longestQuote = 60

// describe returns the field's value as an error shows it.
func (f field) describe() string {
	switch f.kind {
	case list:
		return "a list"
	case mapping:
		return "a section"
	case null:
		return "empty"
	}
	text := database.WithoutPasswords(f.text)
	if len(text) > longestQuote {
		return strconv.Quote(strings.ToValidUTF8(text[:longestQuote], "") + "…")
	}
	return strconv.Quote(text)
}

// entries yields what a section with keys of the user's choosing holds.
func (f field) entries(yield func(key string, entry field) bool) {
	if f.given() && f.kind != mapping {
		f.fail("is %s; it must be a section of `key: value` lines", f.describe())
	}
	f.checkStrayKeys()
	for _, key := range f.keys {
		if entry := f.get(key); entry.given() && !yield(key, entry) {
			return
		}
	}
}

// paths is entries for a section whose keys may have dots. It reads {a: {b: 1}}, which --set makes of a.b=1, as
// {a.b: 1}, unless the inner section has one of the given keys.
func (f field) paths(innerKeys ...string) iter.Seq2[string, field] {
	return func(yield func(string, field) bool) {
		for key, entry := range f.entries {
			isInner := func(key string) bool { return slices.Contains(innerKeys, key) }
			if len(entry.keys) == 0 || slices.ContainsFunc(entry.keys, isInner) {
				if !yield(key, entry) {
					return
				}
				continue
			}
			for rest, inner := range entry.paths(innerKeys...) {
				if !yield(key+"."+rest, inner) {
					return
				}
			}
		}
	}
}

// checkStrayKeys explains the keys without a value that a slip inside { } leaves behind.
func (f field) checkStrayKeys() {
	for _, key := range f.keys {
		switch entry := f.get(key); {
		case entry.given():
		case key != "" && strings.Trim(key, "0123456789.") == "":
			f.fail("has a stray %q; write numbers with a decimal point and no commas, as in 1200.5", key)
		case strings.Contains(key, ":"):
			f.fail("has a stray %q; put a space after the colon", key)
		case strings.ContainsAny(key, "()"):
			f.fail("has a stray %q; inside { }, put quotes around an expression that holds a comma", key)
		}
	}
}

// section checks that the field holds only the given keys.
func (f field) section(keys ...string) field {
	if f.given() && f.kind != mapping {
		const mostExamples = 4
		examples := strings.Join(keys[:min(mostExamples, len(keys))], ", ")
		f.fail("is %s; it must be a section with keys such as %s", f.describe(), examples)
	}
	f.checkStrayKeys()
	for _, key := range f.keys {
		if !slices.Contains(keys, key) {
			f.get(key).fail("is not a known key; %s", f.suggest(key, keys))
		}
	}
	return f
}

// suggest returns the mend for an unknown key. It also recognizes a valid key that stands outside its section.
func (f field) suggest(key string, keys []string) string {
	if f.path != "" || fault.Nearest(key, keys) != "" {
		return fault.Suggest(key, keys)
	}
	if points := f.get("stock_points"); points.child(key) != nil {
		return fmt.Sprintf("did you mean stock_points.%s?", key)
	}
	var paths []string
	for _, known := range Keys() {
		if strings.HasSuffix(known.Path, "."+key) {
			paths = append(paths, known.Path)
		}
	}
	if len(paths) > 0 {
		return "did you mean " + strings.Join(paths, " or ") + "?"
	}
	return fault.Suggest(key, keys)
}

// items returns the entries of a list. A lone value is a list of one.
func (f field) items() (items []field) {
	if f.kind == scalar || f.kind == mapping {
		return []field{f}
	}
	for i := range f.children {
		items = append(items, f.get(strconv.Itoa(i+1)))
	}
	return items
}

func (f field) textOr(fallback string) string {
	if f.kind > scalar {
		f.fail("is %s; it must be a single value (put quotes around an expression)", f.describe())
	}
	if f.kind != scalar {
		return fallback
	}
	return f.text
}

// choice returns the position of the field's value among the choices, by default 0.
func (f field) choice(choices ...string) int {
	i := slices.Index(choices, strings.ToLower(f.textOr(choices[0])))
	if i < 0 {
		f.fail("is %s; %s", f.describe(), fault.Suggest(f.text, choices))
	}
	return max(i, 0)
}

func (f field) flag(fallback bool) bool {
	switch strings.ToLower(f.textOr(strconv.FormatBool(fallback))) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
		return false
	}
	f.fail("is %s; it must be true or false", f.describe())
	return false
}

// number returns 0 for a field that is not given.
func (f field) number() float64 {
	if !f.given() {
		return 0
	}
	number, err := f.figure, error(nil)
	if !f.isFigure {
		number, err = strconv.ParseFloat(strings.ReplaceAll(f.text, "_", ""), 64)
	}
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		mend := "a finite number"
		if regexp.MustCompile(`^-?\d[\d.]*[, ']\d[\d,. ']*$`).MatchString(f.text) {
			mend = "a number with a decimal point and no separators, as in 1200.5"
		}
		f.fail("is %s; it must be %s", f.describe(), mend)
		return 0
	}
	f.check(random.CheckNumber(f.path, number))
	return number
}

func (f field) optionalNumber() *float64 {
	if !f.given() {
		return nil
	}
	return new(f.number())
}

// whole returns a whole number within limits, or the fallback for a field that is not given.
func (f field) whole(fallback, least, most int) int {
	if !f.given() {
		return fallback
	}
	number := f.number()
	if number != math.Floor(number) || number < float64(least) || number > float64(most) {
		f.fail("is %s; it must be a whole number from %d to the limit of %d", f.text, least, most)
		return fallback
	}
	return int(number)
}

func (f field) numbers() []float64 {
	if !f.given() {
		return nil
	}
	numbers := []float64{}
	for _, item := range f.items() {
		if !item.given() {
			item.fail("is empty; give a number, or 0 for none")
		}
		numbers = append(numbers, item.number())
	}
	return numbers
}
