//go:build unix

package queue

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment/study"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// deepest ends the types that hold themselves.
const deepest = 9

// fill sets every exported field. A pointer to a number gets a 0, which some encodings lose.
func fill(v reflect.Value, depth int) {
	switch kind := v.Kind(); {
	case depth > deepest || !v.CanSet():
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)))
	case kind == reflect.Struct:
		for _, field := range v.Fields() {
			fill(field, depth+1)
		}
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		if !v.Elem().CanFloat() {
			fill(v.Elem(), depth)
		}
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), depth)
	case kind == reflect.Array:
		fill(v.Index(0), depth)
	case kind == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.Zero(v.Type().Key()), reflect.Zero(v.Type().Elem()))
	case kind == reflect.String:
		v.SetString("mar\xe7o")
	case kind == reflect.Bool:
		v.SetBool(true)
	case v.CanInt() || v.CanUint() || v.CanFloat():
		v.Set(reflect.ValueOf(7.1).Convert(v.Type()))
	}
}

func thereAndBack[Value any](t *testing.T) (sent, received Value) {
	t.Helper()
	fill(reflect.ValueOf(&sent).Elem(), 0)
	c := must(newCodec())
	check(t, c.unpack(must(c.pack(sent)), &received))
	return sent, received
}

func TestAnExperimentsResultKeepsEvenTheFieldsThatJSONHides(t *testing.T) {
	sent, received := thereAndBack[struct {
		Cell  result.Cell
		Found study.Found
	}](t)
	if !reflect.DeepEqual(sent, received) {
		t.Error("a field is lost on its way from a worker; give it a cbor tag")
	}
}

func TestAPlanKeepsAllThatItsJSONHas(t *testing.T) {
	sent, received := thereAndBack[struct {
		Group  catalogue.Group
		Answer plan.Answer
		Output result.PlanOutput
	}](t)
	if want, got := must(json.Marshal(sent)), must(json.Marshal(received)); string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
