package reading

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// This file applies --join, which adds another table's columns to each row, as order headers to their lines.

// joinMeaning is the meaning of --column that names the shared column, or the two if their headers differ.
const joinMeaning = "join"

// A link pairs some columns of a table with those that tell apart the rows of the table that is joined to it.
type link struct {
	own, theirs []int
	rowOf       []int32 // the other table's row for each of this one's, or -1
	found       int     // the rows that have one
	clash       int     // a row of the other table that has the key of an earlier one and other cells, or -1
}

func (r *Reader) applyJoins() error {
	for _, entry := range entriesOf(r.Options.Join) {
		kind, path := SplitKind(entry)
		if cmp.Or(kind, Demand) != r.Kind {
			continue
		}
		options := Options{
			Folder: r.Options.Folder, Encoding: r.Options.Encoding, Query: r.Options.Query, Cache: r.Options.Cache,
		}
		if r.Options.sheetOf(Joined) != r.Options.Sheet {
			options.Sheet = r.Options.Sheet // a sheet that is named without a kind is the first table's
		}
		other, err := Open(r.ctx, path, Joined, options)
		if err != nil {
			return err
		}
		if r.Len() > 0 {
			err = r.join(other)
		}
		if err != nil {
			return err
		}
		r.Account.applied = slices.Concat(r.Account.applied, other.Account.applied, []string{entry})
	}
	return nil
}

func (r *Reader) join(other *Reader) error {
	l, err := r.findLink(other)
	if err != nil {
		return err
	}
	by := strings.Join(r.ColumnNames(l.own), ",")
	if l.clash >= 0 {
		return other.AskAt(l.clash, "%q in column %q is on an earlier row too, so %s cannot be joined by it",
			other.JoinedCells(l.clash, l.theirs), strings.Join(other.ColumnNames(l.theirs), ","), r.Path).
			MendBy("keep one row for each").
			Remarking("The table with the lines comes first, and that with their headers goes to --join")
	}
	if l.found == 0 {
		return r.Ask("none of its values in column %q is in %s: it has %q, and that has %q", by, other.Path,
			r.JoinedCells(0, l.own), other.JoinedCells(0, l.theirs)).MendBy("write them alike").Offer(nameTheLink())
	}
	var columns []int
	var headers []string
	for column, header := range other.Header {
		namesake := r.namesake(header)
		if slices.Contains(l.theirs, column) || namesake >= 0 && r.agrees(namesake, other, column, l.rowOf) {
			continue
		}
		if namesake >= 0 {
			header = stemOf(other.Path) + " " + header
		}
		columns = append(columns, column)
		headers = append(headers, header)
	}
	r.Append(other.Table, columns, headers, l.rowOf)
	r.takeInColumns()
	r.Warn(other.Account.Warnings...)
	r.Notef("%s is joined by %q", other.Path, by)
	if lacking := slices.Index(l.rowOf, -1); lacking >= 0 {
		r.Warn(r.AskAt(lacking, "%s lacks the %q of %s, the first %q, so its columns are blank there",
			other.Path, by, Counted(r.Len()-l.found, "row"), r.JoinedCells(lacking, l.own)))
	}
	return nil
}

func nameTheLink() question.Answer {
	return question.SupplyColumn(joinMeaning).Like(joinMeaning + "=HEADER,HEADER").
		Worded("name the column of each table with %s")
}

func stemOf(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// agrees reports whether a column has the same cells as the other table would give it.
func (r *Reader) agrees(own int, other *Reader, theirs int, rowOf []int32) bool {
	for row, at := range rowOf {
		if at >= 0 && r.Cell(row, own) != other.Cell(int(at), theirs) {
			return false
		}
	}
	return true
}

// findLink returns the link that the user names, or else the one that the headers suggest and the most rows follow.
func (r *Reader) findLink(other *Reader) (link, error) {
	for _, entry := range entriesOf(r.Options.Column) {
		text, applies := forKind(entry, r.Kind)
		meaning, headers, _ := strings.Cut(text, "=")
		first, second, _ := strings.Cut(headers, ",")
		own, theirs := r.position(first), other.position(cmp.Or(second, first))
		if applies && table.Plain(meaning) == joinMeaning && own >= 0 && theirs >= 0 {
			r.Account.applied = append(r.Account.applied, entry)
			return r.linked([]int{own}, other, []int{theirs}), nil
		}
	}
	var links []link
	var own, theirs []int
	for column, header := range other.Header {
		// In a database the lines have an "order_id" for the "id" of the orders, and an "id" of their own.
		stem := table.Plain(stemOf(other.Path))
		for _, name := range []string{stem, strings.TrimSuffix(stem, "s")} {
			if reference := r.namesake(name + " " + header); reference >= 0 && table.Plain(header) != "" {
				links = slices.Insert(links, 0, r.linked([]int{reference}, other, []int{column}))
			}
		}
		if namesake := r.namesake(header); namesake >= 0 {
			own = append(own, namesake)
			theirs = append(theirs, column)
		}
	}
	for _, subset := range SmallSubsets(own) {
		var paired []int
		for _, column := range subset {
			paired = append(paired, theirs[slices.Index(own, column)])
		}
		links = append(links, r.linked(subset, other, paired))
	}
	if links == nil {
		return link{}, r.askForLink(other, r.Ask("shares no header with %s", other.Path))
	}
	best := slices.MaxFunc(links, func(a, b link) int { return cmp.Compare(a.worth(), b.worth()) })
	// Two tables that each number their own rows share a header, and yet no column.
	if len(best.own) == 1 && r.Named("own number headers")(best.own[0]) && !r.Repeats(best.own) {
		q := r.Ask("shares only %q with %s, which may number the rows of each", r.Header[best.own[0]], other.Path)
		return link{}, r.askForLink(other, q)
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
func (r *Reader) askForLink(other *Reader, q *question.Question) error {
	const mostTried = 12 // columns of each table
	var best link
	bestCount := 0
	for theirs := range min(len(other.Header), mostTried) {
		for own := range min(len(r.Header), mostTried) {
			if !r.CouldBeCode(own) || !other.CouldBeCode(theirs) || r.Cancelled() != nil {
				continue
			}
			l := r.linked([]int{own}, other, []int{theirs})
			count := len(slices.Compact(slices.Sorted(slices.Values(l.rowOf)))) * l.worth()
			if 2*l.worth() > r.Len() && count > bestCount {
				best = l
				bestCount = count
			}
		}
	}
	if bestCount == 0 {
		return q.Offer(nameTheLink())
	}
	own, theirs := r.Handle(best.own[0]), other.Handle(best.theirs[0])
	return q.Offer(question.Give("column", joinMeaning+"="+own+","+theirs).If("its %q is the other's %q", own, theirs),
		nameTheLink())
}

// linked looks each row up in the other table.
func (r *Reader) linked(own []int, other *Reader, theirs []int) link {
	l := link{own: own, theirs: theirs, rowOf: make([]int32, r.Len()), clash: -1}
	keyOf := func(c *Reader, row int, columns []int) string {
		return strings.ToUpper(strings.TrimSuffix(c.JoinedCells(row, columns), ".0"))
	}
	rows := map[string]int{}
	for row := range other.Len() {
		key := keyOf(other, row, theirs)
		earlier, isTaken := rows[key]
		if key != "" && !isTaken {
			rows[key] = row
		} else if isTaken && !other.areSame(earlier, row) {
			l.clash = row
			return l
		}
	}
	for row := range l.rowOf {
		l.rowOf[row] = -1
		if at, ok := rows[keyOf(r, row, own)]; ok {
			l.rowOf[row] = int32(at)
			l.found++
		}
	}
	return l
}

func (c *Columns) areSame(a, b int) bool {
	for column := range c.Header {
		if c.Cell(a, column) != c.Cell(b, column) {
			return false
		}
	}
	return true
}
