package history

import (
	"fmt"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestAForecastInEachLayout(t *testing.T) {
	const want = "week [2025-01-06 2025-01-13 2025-01-20] [[1.5 NaN 0] [4 5 NaN] []]"
	items := []itemkey.Key{itemkey.Named("A"), itemkey.Named("B"), itemkey.Named("C")}
	lines := func(header string, before, after string) string {
		content := header + "\n"
		for _, row := range [][2]string{{"A,2025-01-06", "1.5"}, {"A,2025-01-20", "-2"}, {"B,2025-01-06", "4"},
			{"B,2025-01-13", "5"}} {
			content += row[0] + "," + before + row[1] + after + "\n"
		}
		return content
	}
	for content, column := range map[string]string{
		"item,2025-01-06,2025-01-13,2025-01-20\nA,1.5,,0\nB,4,5,\n":           "",
		"date,B,A\n2025-01-06,4,1.5\n2025-01-13,5,\n2025-01-20,,0\n":          "",
		lines("item,date,quantity", "", ""):                                   "",
		lines("sku,week,sales,forecast", "9,", ""):                            "",
		lines("unique_id,ds,AutoETS,AutoETS-lo-95,AutoETS-hi-95", "", ",0,9"): "",
		lines("unique_id,ds,y,Naive", "9,", ""):                               "",
		lines("unique_id,ds,Naive,AutoETS", "9,", ""):                         "forecast=AutoETS",
	} {
		// The options that describe the demand do not apply to the forecast.
		options := reading.Options{Column: column, Period: "month", Sign: "negative", QuantityColumn: "sales"}
		forecast, err := ReadForecast(t.Context(), tabletest.Saved(t, content), options)
		if err != nil {
			t.Errorf("%q: %v", content, err)
			continue
		}
		var dates []string
		for _, date := range forecast.Dates {
			dates = append(dates, date.Format(time.DateOnly))
		}
		matches, err := forecast.For(items)
		if got := fmt.Sprintf("%s %v %v", forecast.Period, dates, matches.Of); got != want || err != nil {
			t.Errorf("%q reads as %s, %v", content, got, err)
		}
	}
}

func TestAForecastThatIsUnclearIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"unique_id,ds,AutoETS,Naive\nA,2025-01-06,1,2\n":          `--column "forecast=AutoETS"`,
		"item,date,forecast\nA,2025-01-06,1\nA,2025-01-06,2\n":    `several figures for "A" in 2025-01-06`,
		"item,week 1,week 2\nA,1,2\n":                             "write them as dates",
		"item,date,forecast\nA,2025-01-06,1\nA,2025-01-13,many\n": `f0.csv:3: "many"`,
	} {
		_, err := ReadForecast(t.Context(), tabletest.Saved(t, content), reading.Options{})
		tabletest.Refused(t, err, want)
	}
}

func TestATableOfInStockFlagsBlanksItsPeriods(t *testing.T) {
	const sales = "Store,Product,2025-01-06,2025-01-13,2025-01-20\n1,7,1,0,3\n2,7,4,5,0\n"
	for _, flags := range []string{
		"Product,Store,2025-01-13,2025-01-20,2025-01-27\n7,2,True,False,False\n7,1,False,True,True\n",
		"date,store,sku,in stock\n2025-01-13,1,7,0\n2025-01-13,2,7,1\n2025-01-22,2,7,0\n",
		"date,store,sku,out of stock\n2025-01-13,1,7,yes\n2025-01-13,2,7,no\n2025-01-20,2,7,yes\n",
		"week,1 / 7,2 / 7\n2025-01-06,9,9\n2025-01-13,0,9\n2025-01-20,9,0\n",
	} {
		options := reading.Options{InStock: tabletest.Saved(t, flags)}
		expect(t, "week 2025-01-06 1 / 7[1 NaN 3] 2 / 7[4 5 NaN]", options, sales)
	}
	for flags, want := range map[string]string{
		"item,2020-01-06,2020-01-13\n7,yes,no\n":                 "has none of the periods",
		"item,2025-01-06,2025-01-13\n8,yes,no\n":                 "has none of the items",
		"item,2025-01-06,2025-01-13,2025-01-20\n7,yes,no,some\n": "is neither yes nor no",
	} {
		_, err := ReadDemand(t.Context(), tabletest.Saved(t, sales),
			reading.Options{InStock: tabletest.Saved(t, flags)})
		tabletest.Refused(t, err, want)
	}
}
