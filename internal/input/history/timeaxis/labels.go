package timeaxis

import (
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A label names a period without its year, by a number with any words around it: 7, "week 7", "d_7" or
// "7 months ago".
type label struct {
	Before, After string
	Number        int
}

// ParseLabel is false for a text without exactly one short number.
func ParseLabel(text string) (label, bool) {
	const digits = "0123456789"
	const mostDigits = 5 // a longer number among words is taken for a code
	if number, err := strconv.ParseInt(text, 10, 32); err == nil {
		return label{Number: int(number)}, true
	}
	start := strings.IndexAny(text, digits)
	end := strings.LastIndexAny(text, digits) + 1
	if start < 0 || end-start > mostDigits {
		return label{}, false
	}
	number, err := strconv.Atoi(text[start:end])
	return label{Before: text[:start], After: text[end:], Number: number}, err == nil
}

// Stem returns what the labels of one run of periods have in common, with "#" for the number.
func (l label) Stem() string {
	words := slices.Concat(spelling.Words(l.Before), []string{"#"}, spelling.Words(l.After))
	for i, word := range words {
		if period := calendar.PeriodNamed(word); period != calendar.Unknown && len(word) > 2 {
			words[i] = string(period) // so that "1 month ago" goes with "2 months ago"
		}
	}
	return strings.Join(words, " ")
}

func (l label) Words() []string { return spelling.Words(l.Before + " " + l.After) }

// HasMinus reports whether a hyphen, which may be a minus sign, stands between the words and the number.
func (l label) HasMinus() bool {
	before := strings.TrimSpace(l.Before)
	return strings.HasSuffix(before, "-") || strings.HasSuffix(before, "−") || strings.HasSuffix(before, "–")
}

// CountsBack reports whether the number is plainly that of the periods until now, as in "lag 3" and "week -3".
func (l label) CountsBack() bool {
	return lexicon.HasAny("ago", l.Words()) || strings.HasSuffix(l.Before, " -") || strings.HasSuffix(l.Before, "(-")
}

// LabelNumber returns the number in a label such as 7, "week 7" or "July".
func LabelNumber(text string) (int, bool) {
	if month := lexicon.Month(text); month > 0 {
		return month, true
	}
	l, ok := ParseLabel(text)
	return l.Number, ok
}

// labelNumbers returns the numbers of labels that are of one kind and all differ.
func labelNumbers(texts []string) ([]int, bool) {
	first, _ := ParseLabel(texts[0])
	numbers := make([]int, len(texts))
	for i, text := range texts {
		own, _ := ParseLabel(text)
		number, ok := LabelNumber(text)
		if !ok || own.Stem() != first.Stem() {
			return nil, false
		}
		numbers[i] = number
	}
	return numbers, len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == len(numbers)
}

// StepsOf returns how many periods each label lies after the first in time. The labels are in the order of
// the file, which is taken for that of time unless the option or their numbers say otherwise.
func StepsOf(r *reading.Reader, labels []string, period calendar.Period) ([]int, error) {
	inFileOrder := make([]int, len(labels))
	for i := range inFileOrder {
		inFileOrder[i] = i
	}
	if r.Options.PeriodOrder != "" && !r.IsLines() {
		if r.Options.PeriodOrder == reading.NewestFirst {
			slices.Reverse(inFileOrder)
		}
		return inFileOrder, nil
	}
	warnOfOrder := func() {
		r.Warn(r.Ask("the periods are taken to run from %q, the oldest, to %q", labels[0], labels[len(labels)-1]).
			Offer(question.Choose("period-order", reading.NewestFirst).If("not")))
	}
	numbers, areNumbered := labelNumbers(labels)
	if !areNumbered {
		if len(labels) > 1 && !mostlyRise(labels) {
			warnOfOrder()
		}
		return inFileOrder, nil
	}
	last, _ := ParseLabel(labels[len(labels)-1])
	areFalling := len(labels) > 1 && slices.IsSortedFunc(numbers, func(a, b int) int { return b - a })
	switch {
	case last.CountsBack() || last.HasMinus() && (areFalling || slices.Contains(numbers, 0)):
		r.Notef("%q counts the periods back from now", labels[len(labels)-1])
		return stepsBack(numbers), nil
	case last.HasMinus() && slices.Contains([]string{"m", "n", "t"}, spelling.Plain(last.Before)) && !r.IsLines():
		return nil, r.Ask("%q may be period %d, or as many periods ago", labels[len(labels)-1], last.Number).
			Offer(OrdersOf(!areFalling)...)
	case last.HasMinus() && !r.IsLines():
		warnOfOrder()
	case areFalling && period == calendar.Unknown && len(last.Words()) > 0 && !NamesPeriod(last):
		warnOfOrder()
		return inFileOrder, nil
	}
	if lexicon.Month(labels[0]) > 0 {
		period = calendar.Month
	}
	return stepsForward(numbers, period), nil
}

// NamesPeriod reports whether a label is such as "period 3".
func NamesPeriod(l label) bool { return lexicon.HasAny("period", l.Words()) }

// mostlyRise reports whether most labels have the number after that of the one before, as the months of
// several years do.
func mostlyRise(labels []string) bool {
	rises := 0
	for i, text := range labels[1:] {
		previous, _ := LabelNumber(labels[i])
		if number, ok := LabelNumber(text); ok && number == previous+1 {
			rises++
		}
	}
	return 2*rises >= len(labels)
}

func stepsBack(numbers []int) []int {
	oldest := slices.Max(numbers)
	steps := make([]int, len(numbers))
	for i, number := range numbers {
		steps[i] = oldest - number
	}
	return steps
}

// stepsForward orders periods by their numbers. Those that run over the end of a year, such as 51, 52, 1,
// or 2, 1, 52 with the newest first, keep their sequence.
func stepsForward(numbers []int, period calendar.Period) []int {
	const usualWeeks = 52
	lowest := slices.Min(numbers)
	highest := slices.Max(numbers)
	year := map[calendar.Period]int{
		calendar.Week:    max(usualWeeks, min(highest, spelling.MostWeeks)),
		calendar.Month:   monthsAYear,
		calendar.Quarter: monthsAYear / monthsAQuarter,
	}[period]
	steps := make([]int, len(numbers))
	for _, oldest := range []int{numbers[0], numbers[len(numbers)-1]} {
		if lowest < 1 || highest > year {
			break
		}
		for i, number := range numbers {
			steps[i] = (number - oldest + year) % year
		}
		inSequence := slices.IsSorted(steps) || slices.IsSortedFunc(steps, func(a, b int) int { return b - a })
		if inSequence && slices.Max(steps) <= highest-lowest {
			return steps
		}
	}
	for i, number := range numbers {
		steps[i] = number - lowest
	}
	return steps
}

// OrdersOf returns both answers to the order of periods. The likelier comes first, by what the caller expects.
func OrdersOf(expectsNewestFirst bool) []question.Answer {
	orders := []string{reading.OldestFirst, reading.NewestFirst}
	if expectsNewestFirst {
		slices.Reverse(orders)
	}
	return []question.Answer{
		question.Choose("period-order", orders[0]), question.Choose("period-order", orders[1]).Worded(" or %s"),
	}
}
