package draws

// A Table has the coming draws of many sources, period by period, so that a large network reads them in one sweep
// of memory.
type Table struct {
	sources []Source
	widths  []int     // the draws that each source has in a period
	width   int       // their sum
	rows    []float64 // for tablePeriods
	Now     []float64 // this period's row
	block   [2 * tablePeriods]float64
}

const tablePeriods = 32

// Add returns the place in a row of a new source's first draw.
func (t *Table) Add(from Source, draws int) (place int) {
	t.sources = append(t.sources, from)
	t.widths = append(t.widths, draws)
	t.width += draws
	return t.width - draws
}

// TurnTo makes a period's row the present one. Each period follows the one before.
func (t *Table) TurnTo(period int) {
	if period%tablePeriods == 0 {
		t.refill()
	}
	t.Now = t.rows[period%tablePeriods*t.width:][:t.width]
}

func (t *Table) refill() {
	if t.rows == nil {
		t.rows = make([]float64, tablePeriods*t.width)
	}
	place := 0
	for i, from := range t.sources {
		width := t.widths[i]
		from(t.block[:width*tablePeriods])
		for part := range width {
			for period := range tablePeriods {
				t.rows[period*t.width+place] = t.block[period*width+part]
			}
			place++
		}
	}
}

// A Buffer hands out a source's draws one by one.
type Buffer struct {
	Source Source
	used   uint8 // it wraps to 0 at the end of the block
	block  [256]float64
}

// Next returns the following draw.
func (b *Buffer) Next() float64 {
	if b.used == 0 {
		b.Source(b.block[:])
	}
	b.used++
	return b.block[b.used-1]
}
