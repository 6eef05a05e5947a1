package serve

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/meanings"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestTheReadersKnowTheMeaningsOfferedForAList(t *testing.T) {
	readers := map[reading.Kind]func(context.Context, string, reading.Options) (*itemlist.List, error){
		reading.Items: itemlist.Read, reading.Stock: itemlist.ReadStock,
	}
	path := tabletest.Saved(t, "item,on hand,x\na,2,1\n")
	for kind, read := range readers {
		for _, meaning := range meanings.Of(kind) {
			options := reading.Options{Column: string(kind) + ":" + meaning + "=x"}
			list, err := read(t.Context(), path, options)
			if err == nil {
				err = options.CheckApplied(list.Account)
			}
			if err != nil {
				t.Errorf("%s: %v", options.Column, err)
			}
		}
	}
}

func TestAListCanBeToldItsShelfLife(t *testing.T) {
	if offered := meanings.Of(reading.Items); !slices.Contains(offered, "shelf life (days)") {
		t.Errorf("the page offers only %q", offered)
	}
}

// problemsOf uploads a file for each kind of table, and returns the problems that reading them leaves, by kind.
func problemsOf(t *testing.T, files map[string]string) map[reading.Kind]*problem {
	s := startServer(t, nil)
	typed := form{}
	for kind, text := range files {
		typed[kind] = kind + ".csv"
		s.want(http.StatusOK, "", "PUT", "/api/files?name="+typed[kind], text)
	}
	s.keep(draft{Form: typed})
	var previews []struct {
		Kind    reading.Kind
		Problem *problem
	}
	if err := json.Unmarshal([]byte(s.send(s.request("POST", "/api/read", "")).text), &previews); err != nil {
		t.Fatal(err)
	}
	problems := map[reading.Kind]*problem{}
	for _, p := range previews {
		if p.Problem != nil {
			problems[p.Kind] = p.Problem
		}
	}
	return problems
}

func TestAProblemStandsAboveItsOwnTable(t *testing.T) {
	for _, kind := range []reading.Kind{reading.Stock, reading.Orders, reading.InStock} {
		files := map[string]string{"demand": "week,a\n2024-01-01,3\n2024-01-08,4\n", string(kind): "x,y\np,q\n"}
		if got := problemsOf(t, files); len(got) != 1 || got[kind] == nil {
			t.Errorf("with a bad table of %s, the problems are %v", kind, got)
		}
	}
}

func TestAQuestionComesWithItsAnswersAndNoFlag(t *testing.T) {
	sales := "date,item,qty a,qty b\n2024-01-01,a,3,4\n2024-01-01,b,2,7\n2024-01-02,a,5,1\n"
	p := problemsOf(t, map[string]string{"demand": sales})[reading.Demand]
	if p == nil || len(p.Answers) == 0 || p.Answers[0].Setting != "quantity-column" || strings.Contains(p.Text, "--") {
		t.Errorf("got %+v", p)
	}
}

func TestAWrongValueIsBlamedOnItsField(t *testing.T) {
	s := startServer(t, nil)
	s.keep(draft{Form: form{"fill-rate": "0%"}})
	s.want(http.StatusOK, "", "POST", "/api/plan", "")
	p := s.endedJob().Problem
	if p == nil || p.Setting != "fill-rate" || !strings.HasPrefix(p.Text, "“Service wanted”") {
		t.Errorf("got %+v", p)
	}
}
