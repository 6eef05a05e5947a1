package reading

import (
	"regexp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// A Condition tests one column of a table, as in "status=shipped,closed", "type!=transfer" or "quantity>0".
type Condition struct {
	Header string // as the user typed it
	Column int    // -1 if the table has no such column

	r        *Reader
	operator string
	operand  string
	values   []string         // for = and !=
	bound    float64          // for < and >
	numbers  spelling.Numbers // likewise
}

// Condition parses the condition that a flag gives.
func (r *Reader) Condition(flag, text string) (*Condition, error) {
	parts := regexp.MustCompile(`^(.+?)(!=|<>|<=|>=|==|=|<|>)(.*)$`).FindStringSubmatch(text)
	if parts == nil {
		return nil, fault.At(flag, `%q is not a condition; write "COLUMN=A,B", "COLUMN!=A" or "COLUMN>0"`, text)
	}
	c := &Condition{r: r, Header: spelling.Clean(parts[1]), operand: spelling.Clean(parts[3])}
	c.operator = strings.NewReplacer("<>", "!=", "==", "=").Replace(parts[2])
	c.Column = r.Position(c.Header)
	for value := range strings.SplitSeq(c.operand, ",") {
		c.values = append(c.values, spelling.Clean(value))
	}
	if !c.compares() || c.Column < 0 {
		return c, nil
	}
	bound, ok := spelling.Numbers{}.Parse(c.operand)
	if !ok {
		return nil, fault.At(flag, "%q compares with %q, which is not a number", text, c.operand)
	}
	c.bound = bound
	var err error
	c.numbers, err = r.NumbersIn(c.Column)
	return c, err
}

func (c *Condition) compares() bool { return strings.ContainsAny(c.operator, "<>") }

// Holds reports whether a row meets the condition. Text is compared in any letter case.
func (c *Condition) Holds(row int) bool {
	cell := c.r.Cell(row, c.Column)
	if !c.compares() {
		// The operand as a whole is tried too, because a value may have a comma in it.
		isListed := strings.EqualFold(cell, c.operand) ||
			slices.ContainsFunc(c.values, func(value string) bool { return isSameValue(cell, value) })
		return isListed == (c.operator == "=")
	}
	number, ok := c.numbers.Parse(cell)
	switch {
	case !ok:
		return false
	case number < c.bound:
		return c.operator[0] == '<'
	case number > c.bound:
		return c.operator[0] == '>'
	}
	return strings.HasSuffix(c.operator, "=")
}

// isSameValue also takes 261.0 for 261, because a data frame writes whole numbers so if any is missing.
func isSameValue(cell, value string) bool {
	return strings.EqualFold(cell, value) || strings.TrimSuffix(cell, ".0") == value || wording.IsExcerptOf(value, cell)
}

// WarnOfAbsentValues warns of each value of the condition that no row has, since it may be mistyped.
func (c *Condition) WarnOfAbsentValues(flag string) {
	if c.compares() {
		return
	}
	present := c.r.Values(c.Column)
	isPresent := func(value string) bool {
		return slices.ContainsFunc(present, func(cell string) bool { return isSameValue(cell, value) })
	}
	if isPresent(c.operand) {
		return
	}
	for _, value := range c.values {
		if value != "" && !isPresent(value) {
			c.r.Warnf("no row has %q in column %q, as %s expects; %s",
				value, c.r.ColumnName(c.Column), flag, fault.Suggest(value, present))
		}
	}
}

// applyWhere keeps the rows that meet each condition of --where whose column the table has.
func (r *Reader) applyWhere() error {
	var conditions []*Condition
	for _, entry := range entriesOf(r.Options.Where) {
		text, applies := forKind(entry, r.Kind)
		if !applies {
			continue
		}
		condition, err := r.Condition("--where", text)
		if err != nil {
			return err
		}
		if condition.Column < 0 {
			r.remarkOnAbsentColumn(condition.Header)
			continue
		}
		condition.WarnOfAbsentValues("--where")
		conditions = append(conditions, condition)
		r.MarkApplied(entry)
		r.isFiltered[condition.Column] = true
	}
	for _, condition := range conditions {
		if err := r.keepRows(condition); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) remarkOnAbsentColumn(header string) {
	if r.Kind == Demand {
		r.Warnf("--where leaves out none of its rows, because it has no column %q; %s",
			header, fault.Suggest(header, r.Header))
	}
}

func (r *Reader) keepRows(condition *Condition) error {
	before := *r.Table
	r.Keep(func(row int) bool {
		holds := condition.Holds(row)
		if !holds {
			r.PassOver(row, "left out by --where", r.Cell(row, condition.Column))
		}
		return holds
	})
	r.Refresh()
	if r.Len() == 0 && !r.Kind.mayHaveNoRows() {
		values := wording.Listed(before.Values(condition.Column), wording.FewNames)
		return r.Ask("has no row that meets --where %q; the column has %s",
			condition.Header+condition.operator+condition.operand, values).
			Offer(question.Clear("where")).
			Remarking(`A condition for one table alone starts with its kind, as in "demand:%s=…"`, condition.Header)
	}
	return nil
}

// IsFiltered reports whether --where tests a column, so that the user has chosen among its values.
func (r *Reader) IsFiltered(column int) bool { return r.isFiltered[column] }

// IsExplained reports whether the user has spoken of a column, with --column or --where.
func (r *Reader) IsExplained(column int) bool {
	return r.MeaningOf(column) != "" || r.IsFiltered(column)
}
