package question

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

func TestATerminalWordsTheAnswersAsFlags(t *testing.T) {
	for want, q := range map[string]*Question{
		`a.csv:4: is odd`: At(Place{File: "a.csv", Line: 4}, "is odd"),
		`a.csv: is odd; if so, give --layout rows, or to skip it, --ignore-columns "a \"b\""`: About("a.csv", "is odd").
			Offer(Choose("layout", "rows").If("so"), Give("ignore-columns", `a "b"`).To("skip it")),
		`a.csv: is odd; mend it, or name it with --column "price=HEADER". See 100%`: About("a.csv", "is odd").
			MendBy("mend it").Offer(SupplyColumn("price").Worded("name it with %s")).Remarking("See %s", "100%"),
		`a.csv: is odd; leave --period out and check --sheet`: About("a.csv", "is odd").
			Offer(Clear("period"), Supply("sheet", "x", "y").Worded(" and check %s")),
	} {
		if q.Error() != want || !fault.IsInput(fmt.Errorf("reading: %w", q)) {
			t.Errorf("got %s, want the input error %s", q, want)
		}
	}
}

func TestDoubtsAreStringsInJSONAndComeOnce(t *testing.T) {
	var doubts Doubts
	doubts.Add(About("a.csv", "is odd").Offer(Supply("where")), About("a.csv", "is odd").Offer(Supply("where")))
	if got, err := json.Marshal(doubts); string(got) != `["a.csv: is odd; give --where"]` {
		t.Errorf("got %s, %v", got, err)
	}
}
