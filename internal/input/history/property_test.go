package history

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
)

// A randomHistory is whole quantities by item and period, with the choices of how to write them.
type randomHistory struct {
	random *rand.Rand
	items  []string
	dates  []string
	values [][]int // by item

	itemHeader, dateHeader, quantityHeader string
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func newRandomHistory(random *rand.Rand) *randomHistory {
	h := &randomHistory{
		random:         random,
		itemHeader:     pick(random, "item", "SKU", "Código", "Artikel", "tuote", "ref_no"),
		dateHeader:     pick(random, "date", "Data", "Buchungsdatum", "pvm"),
		quantityHeader: pick(random, "quantity", "Qtd", "Menge", "kpl", "Weekly_Sales"),
	}
	// The step between periods, in months and days, with the spellings that suit it.
	type step struct {
		months, days int
		layout       string
	}
	daySpelling := pick(random, time.DateOnly, "02/01/2006", "1/2/06", "02.01.2006", "2-Jan-06", "20060102")
	monthSpelling := pick(random, "2006-01", "Jan-06", "January 2006", "200601", time.DateOnly)
	s := pick(random, step{0, 1, daySpelling}, step{0, 7, daySpelling}, step{1, 0, monthSpelling})
	first := time.Date(2019+random.IntN(5), time.Month(1+random.IntN(12)), 1, 0, 0, 0, 0, time.UTC)
	for period := range 4 + random.IntN(30) {
		h.dates = append(h.dates, first.AddDate(0, s.months*period, s.days*period).Format(s.layout))
	}
	code := pick(random, "A-%d", "%d", "%05d", "7000%d", "Parafuso nº %d")
	// One small number under an unknown header is no different from an item's steady demand.
	count := 1 + random.IntN(6)
	if code == "%d" {
		count++
	}
	for item := range count {
		h.items = append(h.items, fmt.Sprintf(code, item+1))
		largest := pick(random, 3, 20, 5000)
		selling := pick(random, 0.3, 1)
		values := make([]int, len(h.dates))
		for period := range values {
			if period == 0 || random.Float64() < selling {
				values[period] = 1 + random.IntN(largest)
			}
		}
		h.values = append(h.values, values)
	}
	return h
}

// byRows writes a row an item.
func (h *randomHistory) byRows() [][]string {
	hasTotal := pick(h.random, true, false)
	rows := [][]string{append([]string{h.itemHeader}, h.dates...)}
	for item, name := range h.items {
		row := []string{name}
		for _, value := range h.values[item] {
			row = append(row, strconv.Itoa(value))
		}
		rows = append(rows, row)
	}
	if pick(h.random, true, false) {
		for _, row := range rows {
			slices.Reverse(row[1:])
		}
	}
	if hasTotal {
		rows[0] = append(rows[0], "Total")
		for item := range h.items {
			rows[item+1] = append(rows[item+1], strconv.Itoa(h.total(item)))
		}
	}
	return rows
}

// byColumns writes a column an item.
func (h *randomHistory) byColumns() [][]string {
	rows := [][]string{append([]string{h.dateHeader}, h.items...)}
	for period, date := range h.dates {
		row := []string{date}
		for item := range h.items {
			row = append(row, strconv.Itoa(h.values[item][period]))
		}
		rows = append(rows, row)
	}
	if pick(h.random, true, false) {
		slices.Reverse(rows[1:])
	}
	return rows
}

// byLines writes a row a sale, or a row for each item and period, with its columns and rows in any order.
func (h *randomHistory) byLines() [][]string {
	rows := [][]string{{h.dateHeader, h.itemHeader, h.quantityHeader}}
	areSales := pick(h.random, true, false)
	for period, date := range h.dates {
		for item, name := range h.items {
			left := h.values[item][period]
			for isFirst := true; left > 0 || isFirst && !areSales; isFirst = false {
				quantity := left
				if areSales && isFirst {
					quantity = 1 + h.random.IntN(left)
				}
				rows = append(rows, []string{date, name, strconv.Itoa(quantity)})
				left -= quantity
			}
		}
	}
	if pick(h.random, true, false) {
		rows[0] = append(rows[0], pick(h.random, "Invoice", "bon"))
		for row := range rows[1:] {
			rows[row+1] = append(rows[row+1], strconv.Itoa(5001+row))
		}
	}
	if pick(h.random, true, false) {
		lines := rows[1:]
		h.random.Shuffle(len(lines), func(a, b int) { lines[a], lines[b] = lines[b], lines[a] })
	}
	order := h.random.Perm(len(rows[0]))
	for _, row := range rows {
		original := slices.Clone(row)
		for column, from := range order {
			row[column] = original[from]
		}
	}
	return rows
}

func (h *randomHistory) total(item int) (sum int) {
	for _, value := range h.values[item] {
		sum += value
	}
	return sum
}

// save writes rows as text with some separator, or as a page of HTML.
func (h *randomHistory) save(rows [][]string) string {
	type markup struct{ before, between, after, end string }
	m := pick(h.random,
		markup{"", ",", "\n", ""},
		markup{"Sales report\r\n\r\n", ";", "\r\n", ""},
		markup{"\ufeff", "\t", "\n", "Printed by the sales office\n"},
		markup{"<table><tr><td>", "<td>", "<tr><td>", "</table>"},
	)
	content := m.before
	for _, row := range rows {
		content += strings.Join(row, m.between) + m.after
	}
	return content + m.end
}

// agreesWith reports whether a reading has the totals of the history. One item may go by another name, since a
// table of one item need not name it.
func (h *randomHistory) agreesWith(d *Demand) bool {
	var want []string
	for item, name := range h.items {
		want = append(want, fmt.Sprint(name, "=", h.total(item)))
	}
	if len(h.items) == 1 && len(d.Items) == 1 {
		d.Items[0].Name = h.items[0]
	}
	slices.SortFunc(d.Items, func(a, b Series) int { return strings.Compare(a.Name, b.Name) })
	return totals(d) == strings.Join(want, " ")
}

func TestRandomHistoriesReadBackOrAreRefused(t *testing.T) {
	const histories = 1000
	const leastReadShare = 0.75 // so that refusing everything does not pass; a third of the headers are unknown
	path := filepath.Join(t.TempDir(), "history.xls")
	read := 0
	for seed := range uint64(histories) {
		h := newRandomHistory(rand.New(rand.NewPCG(seed, 1)))
		content := h.save(pick(h.random, h.byRows, h.byColumns, h.byLines)())
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		switch d, err := ReadDemand(t.Context(), path, reading.Options{}); {
		case err != nil && (!fault.IsInput(err) || !strings.Contains(err.Error(), "--")):
			t.Errorf("seed %d: %.200q is refused without a flag to settle it: %v", seed, content, err)
		case err != nil:
		case !h.agreesWith(d):
			t.Errorf("seed %d: %.200q reads as %.100s\n%q", seed, content, totals(d), d.Account.Warnings.Messages())
		default:
			read++
		}
	}
	t.Logf("%d of %d are read", read, histories)
	if float64(read) < leastReadShare*histories {
		t.Error("too many are refused")
	}
}
