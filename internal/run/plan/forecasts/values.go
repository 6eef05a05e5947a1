package forecasts

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
)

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

// Observed returns the figures of the periods that have one.
func (v Values) Observed() []float64 { return slices.DeleteFunc(slices.Clone(v), math.IsNaN) }
