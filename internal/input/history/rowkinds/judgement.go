package rowkinds

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/filldown"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

const (
	// mostFewKinds is the number of kinds up to which a column of unknown meaning is judged by its figures alone.
	// With more it is likely to hold customers or salesmen, of whom some are bound to be unusual.
	mostFewKinds = 5
	// mostReturnedByKind is the share of the sales up to which a kind of negative rows passes for returns.
	mostReturnedByKind = 0.25
	// Goods receipts come in lots of several times an issue, and in the long run about equal the issues.
	leastLotFactor = 3
	leastBalance   = 0.5
	// leastUsualShare is the share of the rows that one status has in a list of orders, most of which go well.
	leastUsualShare = 0.7
)

// A kindColumn is a column that sorts the rows into kinds.
type kindColumn struct {
	column int
	header string
	words  []string
	kinds  []*kindOfRow // the one with the most sales first
	sold   float64

	isText            bool
	variesWithinItems bool
}

// askAboutKinds refuses a table with kinds of row that are unlikely to be demand. Where it cannot tell what a kind
// is, it refuses if the column is plainly one of movements or statuses, and warns if it only may be.
func askAboutKinds(r *reading.Reader, s kindColumn) error {
	var suspects []string
	finding := ""
	for _, kind := range s.kinds {
		if doubt := s.doubtAbout(kind); doubt != "" {
			suspects = append(suspects, kind.value)
			finding = cmp.Or(finding, fmt.Sprintf("the rows with %q %s", kind.value, doubt))
		}
	}
	isUnknown := func(kind *kindOfRow) bool { return !kind.isNegative() && !namesSale(kind.value) }
	allCount := reading.Ignore(s.header).If("every row counts")
	switch {
	case suspects != nil:
		list := strings.Join(suspects, ",")
		return r.Ask("column %q has %s, and %s", s.header, s.describe(), finding).Offer(
			question.Give("where", s.header+"!="+list).Worded("leave them out with %s"),
			question.Give("returns", s.header+"="+list).If("they take sales back"),
			allCount)
	case !slices.ContainsFunc(s.kinds[1:], isUnknown):
	case namesMovements(s.words) || s.variesWithinItems && (namesStatus(s.words) || s.hasDirections()):
		sales := []string{s.kinds[0].value}
		for _, kind := range s.kinds[1:] {
			if !isUnknown(kind) {
				sales = append(sales, kind.value)
			}
		}
		choose := question.Give("where", s.header+"="+strings.Join(sales, ","))
		q := r.Ask("column %q has %s, which may not all be demand", s.header, s.describe()).
			Offer(choose.Worded("choose those that are, as with %s"), allCount)
		if slices.ContainsFunc(s.kinds, func(kind *kindOfRow) bool { return kind.value == "" }) {
			return filldown.Offer(r.Columns, q, s.column)
		}
		return q
	case s.variesWithinItems && (namesKinds(s.words) || s.looksLikeStatus()):
		r.Warn(r.Ask("column %q has %s, and all count as demand", s.header, s.describe()).
			Offer(question.Supply("where").Worded("choose with %s"),
				reading.Ignore(s.header).Worded("confirm with %s")))
	}
	return nil
}

// doubtAbout says why a kind of row is unlikely to be demand, or returns "".
func (s kindColumn) doubtAbout(kind *kindOfRow) string {
	name := kind.value
	if isYes, _ := spelling.ParseYesNo(name); s.isFlag() && (isYes || name == "1") {
		name = s.header // a yes under "cancelled" is a cancelled row
	}
	usual := s.kinds[0]
	switch {
	case namesReturn(name) && kind.isNegative():
	case namesReturn(name):
		return "count as sales, although their name says that they undo one"
	case NamesOtherMovement(name):
		return "are named as something other than a sale"
	case kind.isNegative() && !namesSale(name) && s.sortsBySign():
		if kind.returned > mostReturnedByKind*s.sold || 2*kind.unsoldRows > kind.comparedRows {
			return fmt.Sprintf("would take back %.10g of the %.10g units sold, as goods receipts would",
				kind.returned, s.sold)
		}
	case s.isFlag() || namesSale(name) || len(s.kinds) > mostFewKinds && !namesKinds(s.words):
	case 2*kind.outsizedRows > kind.comparedRows:
		return fmt.Sprintf("are %d times the size of the others or more", outsizeFactor)
	case s.variesWithinItems && kind.rows > 1 && kind.sold >= leastBalance*usual.sold &&
		kind.meanSale() >= leastLotFactor*usual.meanSale() && leastLotFactor*kind.rows <= usual.rows:
		return "are few and large and about balance the others, as goods receipts do"
	}
	return ""
}

// isFlag reports whether the column only says yes and no.
func (s kindColumn) isFlag() bool {
	isOther := func(kind *kindOfRow) bool {
		return !spelling.IsYesOrNo(kind.value) && kind.value != "0" && kind.value != "1" && kind.value != ""
	}
	return len(s.kinds) == 2 && !slices.ContainsFunc(s.kinds, isOther)
}

// hasDirections reports whether the column says of each row whether goods came or went.
func (s kindColumn) hasDirections() bool {
	values := []string{strings.ToLower(s.kinds[0].value), strings.ToLower(s.kinds[1].value)}
	slices.Sort(values)
	return lexicon.Has("direction pairs", strings.Join(values, " "))
}

// looksLikeStatus reports whether the column has one word in most rows and a few others in the rest.
func (s kindColumn) looksLikeStatus() bool {
	rows := 0
	for _, kind := range s.kinds {
		rows += kind.rows
	}
	return s.isText && !s.isFlag() && len(s.kinds) <= mostFewKinds &&
		float64(s.kinds[0].rows) >= leastUsualShare*float64(rows)
}

// sortsBySign reports whether the column tells the negative rows from the others, and has not merely a rare value
// that happens to be on a negative row.
func (s kindColumn) sortsBySign() bool {
	var all, sorted int
	for _, kind := range s.kinds {
		all += kind.negativeRows
		if kind.isNegative() {
			sorted += kind.negativeRows
		}
	}
	return namesKinds(s.words) || 2*sorted > all && len(s.kinds) <= mostFewKinds
}

func (s kindColumn) describe() string {
	var parts []string
	for _, kind := range s.kinds[:min(len(s.kinds), wording.FewNames)] {
		parts = append(parts, fmt.Sprintf("%q (%s, %.10g units)",
			wording.Excerpt(kind.value), wording.Counted(kind.rows, "row"), kind.sold-kind.returned))
	}
	if len(s.kinds) > len(parts) {
		parts = append(parts, fmt.Sprint(len(s.kinds)-len(parts), " more"))
	}
	return strings.Join(parts, ", ")
}
