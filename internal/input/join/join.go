// Package join adds another table's columns to each row of a table, as the headers of orders to their lines.
package join

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/wording"
)

// Meaning is the meaning of --column that names the shared column, or the two if their headers differ.
const Meaning = "join"

// A link pairs some columns of a table with those that tell apart the rows of the table that is joined to it.
type link struct {
	own, theirs []int
	rowOf       []int32 // the other table's row for each of this one's, or -1
	found       int     // the rows that have one
	clash       int     // a row of the other table that has the key of an earlier one and other cells, or -1
}

// A pair is a table and the one that is joined to it.
type pair struct {
	ctx      context.Context
	t, other *profile.Columns
}

// By joins another table to a table by one column of each.
func By(ctx context.Context, t, other *profile.Columns, own, theirs int) error {
	p := pair{ctx, t, other}
	return p.join(p.linked([]int{own}, []int{theirs}))
}

// ByHeaders joins them by the columns that their headers suggest.
func ByHeaders(ctx context.Context, t, other *profile.Columns) error {
	p := pair{ctx, t, other}
	l, err := p.findLink()
	if err != nil {
		return err
	}
	return p.join(l)
}

func (p pair) join(l link) error {
	t, other := p.t, p.other
	by := strings.Join(t.ColumnNames(l.own), ",")
	if l.clash >= 0 {
		return other.AskAt(l.clash, "%q in column %q is on an earlier row too, so %s cannot be joined by it",
			other.JoinedCells(l.clash, l.theirs), strings.Join(other.ColumnNames(l.theirs), ","), t.Path).
			MendBy("keep one row for each").
			Remarking("The table with the lines comes first, and that with their headers goes to --join")
	}
	if l.found == 0 {
		return t.Ask("none of its values in column %q is in %s: it has %q, and that has %q", by, other.Path,
			t.JoinedCells(0, l.own), other.JoinedCells(0, l.theirs)).MendBy("write them alike").Offer(nameTheLink())
	}
	var columns []int
	var headers []string
	for column, header := range other.Header {
		namesake := t.Namesake(header)
		if slices.Contains(l.theirs, column) || namesake >= 0 && p.agrees(namesake, column, l.rowOf) {
			continue
		}
		if namesake >= 0 {
			header = table.Stem(other.Path) + " " + header
		}
		columns = append(columns, column)
		headers = append(headers, header)
	}
	t.Append(other.Table, columns, headers, l.rowOf)
	t.Refresh()
	t.Warn(other.Warnings...)
	t.Notef("%s is joined by %q", other.Path, by)
	if lacking := slices.Index(l.rowOf, -1); lacking >= 0 {
		t.Warn(t.AskAt(lacking, "%s lacks the %q of %s, the first %q, so its columns are blank there",
			other.Path, by, wording.Counted(t.Len()-l.found, "row"), t.JoinedCells(lacking, l.own)))
	}
	return nil
}

func nameTheLink() question.Answer {
	return question.SupplyColumn(Meaning).Like(Meaning + "=HEADER,HEADER").
		Worded("name the column of each table with %s")
}

// agrees reports whether a column has the same cells as the other table would give it.
func (p pair) agrees(own, theirs int, rowOf []int32) bool {
	for row, at := range rowOf {
		if at >= 0 && p.t.Cell(row, own) != p.other.Cell(int(at), theirs) {
			return false
		}
	}
	return true
}

// findLink returns the link that the headers suggest and the most rows follow.
func (p pair) findLink() (link, error) {
	t, other := p.t, p.other
	var links []link
	var own, theirs []int
	for column, header := range other.Header {
		// In a database the lines have an "order_id" for the "id" of the orders, and an "id" of their own.
		stem := spelling.Plain(table.Stem(other.Path))
		for _, name := range []string{stem, strings.TrimSuffix(stem, "s")} {
			if reference := t.Namesake(name + " " + header); reference >= 0 && spelling.Plain(header) != "" {
				links = slices.Insert(links, 0, p.linked([]int{reference}, []int{column}))
			}
		}
		if namesake := t.Namesake(header); namesake >= 0 {
			own = append(own, namesake)
			theirs = append(theirs, column)
		}
	}
	for _, subset := range profile.SmallSubsets(own) {
		var paired []int
		for _, column := range subset {
			paired = append(paired, theirs[slices.Index(own, column)])
		}
		links = append(links, p.linked(subset, paired))
	}
	if links == nil {
		return link{}, p.askForLink(t.Ask("shares no header with %s", other.Path))
	}
	best := slices.MaxFunc(links, func(a, b link) int { return cmp.Compare(a.worth(), b.worth()) })
	// Two tables that each number their own rows share a header, and yet no column.
	if len(best.own) == 1 && t.Named("own number headers")(best.own[0]) && !t.Repeats(best.own) {
		q := t.Ask("shares only %q with %s, which may number the rows of each", t.Header[best.own[0]], other.Path)
		return link{}, p.askForLink(q)
	}
	return best, nil
}

func (l link) worth() int {
	if l.clash >= 0 {
		return 0
	}
	return l.found
}

// askForLink offers the two columns that have the most values in common. Small numbers may do so by chance.
func (p pair) askForLink(q *question.Question) error {
	t, other := p.t, p.other
	const mostTried = 12 // columns of each table
	var best link
	bestCount := 0
	for theirs := range min(len(other.Header), mostTried) {
		for own := range min(len(t.Header), mostTried) {
			if !t.CouldBeCode(own) || !other.CouldBeCode(theirs) || p.ctx.Err() != nil {
				continue
			}
			l := p.linked([]int{own}, []int{theirs})
			count := len(slices.Compact(slices.Sorted(slices.Values(l.rowOf)))) * l.worth()
			if 2*l.worth() > t.Len() && count > bestCount {
				best = l
				bestCount = count
			}
		}
	}
	if bestCount == 0 {
		return q.Offer(nameTheLink())
	}
	own, theirs := t.Handle(best.own[0]), other.Handle(best.theirs[0])
	return q.Offer(question.Give("column", Meaning+"="+own+","+theirs).If("its %q is the other's %q", own, theirs),
		nameTheLink())
}

// linked looks each row up in the other table.
func (p pair) linked(own, theirs []int) link {
	t, other := p.t, p.other
	l := link{own: own, theirs: theirs, rowOf: make([]int32, t.Len()), clash: -1}
	keyOf := func(c *profile.Columns, row int, columns []int) string {
		return strings.ToUpper(strings.TrimSuffix(c.JoinedCells(row, columns), ".0"))
	}
	rows := map[string]int{}
	for row := range other.Len() {
		key := keyOf(other, row, theirs)
		earlier, isTaken := rows[key]
		if key != "" && !isTaken {
			rows[key] = row
		} else if isTaken && !areSame(other, earlier, row) {
			l.clash = row
			return l
		}
	}
	for row := range l.rowOf {
		l.rowOf[row] = -1
		if at, ok := rows[keyOf(t, row, own)]; ok {
			l.rowOf[row] = int32(at)
			l.found++
		}
	}
	return l
}

func areSame(c *profile.Columns, a, b int) bool {
	for column := range c.Header {
		if c.Cell(a, column) != c.Cell(b, column) {
			return false
		}
	}
	return true
}
