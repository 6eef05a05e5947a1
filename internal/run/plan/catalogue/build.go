package catalogue

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/result"
)

// item puts together a series, the scenario's defaults, and what the tables say of it.
func (b *builder) item(place int, attributes itemlist.Attributes) (*Item, error) {
	series := b.Demand.Items[place]
	if problem := cmp.Or(series.Problem, attributes.Problem); problem != "" {
		return nil, errors.New(problem)
	}
	sales := b.salesOf(place)
	usual := &b.Defaults.Model
	it := &Item{
		Name: series.Name, Demand: sales.Demand, Forecast: sales.Forecast, Conditions: sales.Conditions,
		Category: attributes.Category, Model: &Model{usual.LeadTime, usual.Rules, usual.Costs},
		Price: attributes.Price, Target: attributes.ServiceTarget, Description: attributes.Description,
	}
	b.setLocation(it, place)
	it.SupplierCode = attributes.SupplierCode
	it.NotOrdered = b.reasons[place]
	it.IsPassedOn = it.NotOrdered != ""
	if it.Target == nil && b.Defaults.FillRate > 0 {
		it.Target = &b.Defaults.FillRate
	}
	training := it.Training(b.Holdout)
	if len(training) == 0 {
		return nil, errors.New("it has no period with a value to plan from")
	}
	b.setSupplier(it, attributes)
	err := errors.Join(b.setReview(it, attributes), b.setLeadTime(it, attributes), b.setCosts(it, attributes),
		b.setShelfLife(it, attributes))
	if err != nil {
		return nil, err
	}
	if missing := b.missingInputs(it); len(missing) > 0 {
		if it.IsPassedOn {
			return nil, errors.New(it.NotOrdered)
		}
		if b.Items != nil && b.listed.Of[place] == nil {
			return nil, fmt.Errorf("%s; %w", b.unlisted(series.Name), missing)
		}
		return nil, missing
	}
	trial := it.Model.In(*usual)
	trial.Demand.Sequence = training
	if err := trial.ValidateItem(); err != nil {
		return nil, err
	}
	it.Model = b.models.shared(it.Model)
	it.setKey(series.Key)
	if !it.IsPassedOn {
		b.setEnd(it, attributes)
	}
	b.setStock(it, place)
	if it.NotOrdered == "" {
		b.flagDoubts(it, place, len(training), attributes)
	} else {
		it.note("%s", it.NotOrdered)
	}
	return it, nil
}

// setKey gives an item the parts of its name.
func (it *Item) setKey(key itemkey.Key) {
	if len(key.Columns) > 1 {
		for i, column := range key.Columns {
			it.Key = append(it.Key, result.KeyPart{Column: column, Value: key.Values[i]})
		}
	}
}

// leastShare is the part of a period that says enough of the whole to be scaled up to it.
const leastShare = 0.5

// wholePeriods returns a series whose first and last period count as whole ones. Where the file covers only a
// part of one, it is scaled up, or left out if that part is small.
func (b *builder) wholePeriods(values []float64) Values {
	shares := map[int]float64{0: b.Demand.FirstShare, len(values) - 1: b.Demand.LastShare}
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
