package plan

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// An Item is all that is needed to plan one series, on any machine.
type Item struct {
	Name          string
	Demand        Values          // of every period, the held-out ones too
	Forecast      Values          `json:",omitempty"` // the user's own, from the history's first period
	Category      string          `json:",omitempty"`
	Model         inventory.Model // without demand, length or terms
	ReviewPeriod  float64         // 0 if the item has none of its own
	ShelfLife     float64         `json:",omitempty"` // in periods, which need not be whole; 0 if it keeps
	Price, Target *float64
	Current       *scenario.Policy
	Stock         *Stock `json:",omitempty"`
	Exceptions    []string

	place int // in the history; what only goes into the result need not reach a worker
}

// Values has a figure for each period, or NaN for none. In JSON that is null.
type Values []float64

// MarshalJSON implements json.Marshaler.
func (v Values) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, value := range v {
		if i > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(value) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, value, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Values) UnmarshalJSON(text []byte) error {
	var values []*float64
	err := json.Unmarshal(text, &values)
	*v = make(Values, len(values))
	for i, value := range values {
		(*v)[i] = *cmp.Or(value, new(math.NaN()))
	}
	return err
}

// observed returns the figures of the periods that have one.
func (v Values) observed() []float64 { return history.Series{Values: v}.Observed() }

// training returns the demand that a choice may know of, without the blanks.
func (it *Item) training(holdout int) []float64 { return it.Demand[:len(it.Demand)-holdout].observed() }

// item puts together a series, the scenario's defaults, and what the tables say of it.
func (r *Request) item(place int) (*Item, error) {
	series := r.Demand.Items[place]
	attributes := r.attributes(place)
	if problem := cmp.Or(series.Problem, attributes.Problem); problem != "" {
		return nil, errors.New(problem)
	}
	it := &Item{
		Name: series.Name, Demand: r.wholePeriods(series.Values), Forecast: r.givenForecast(place),
		Category: attributes.Category, Model: r.Defaults.Model,
		Price: attributes.Price, Target: attributes.ServiceTarget, place: place,
	}
	training := it.training(r.Holdout)
	if len(training) == 0 {
		return nil, errors.New("it has no period with a value to plan from")
	}
	err := errors.Join(r.setTimes(it, attributes), r.setCosts(it, attributes), r.setShelfLife(it, attributes))
	if err != nil {
		return nil, err
	}
	if missing := r.missingInputs(it); len(missing) > 0 {
		if r.Items != nil && r.tables.listed.Of[place] == nil {
			return nil, fmt.Errorf("%s; %w", r.unlisted(series.Name), missing)
		}
		return nil, missing
	}
	trial := it.Model
	trial.Demand.Sequence = training
	if err := trial.ValidateItem(); err != nil {
		return nil, err
	}
	it.setCurrent(attributes)
	r.setStock(it, attributes)
	it.Exceptions = append(it.Exceptions, r.doubts(it, attributes)...)
	return it, nil
}

// leastShare is the part of a period that says enough of the whole to be scaled up to it.
const leastShare = 0.5

// wholePeriods returns a series whose first and last period count as whole ones. Where the file covers only a
// part of one, it is scaled up, or left out if that part is small.
func (r *Request) wholePeriods(values []float64) Values {
	shares := map[int]float64{0: r.Demand.FirstShare, len(values) - 1: r.Demand.LastShare}
	for period, share := range shares {
		if share <= 0 || share >= 1 {
			continue
		}
		values = slices.Clone(values)
		isWhole := values[period] == math.Round(values[period])
		values[period] /= share
		if isWhole {
			values[period] = math.Round(values[period])
		}
		if share < leastShare && len(values) > len(shares) {
			values[period] = math.NaN()
		}
	}
	return values
}
