package inventory

import (
	"bytes"
	"encoding/json"
	"slices"
)

// An encodedModel is a model as it travels to another build of the engine.
type encodedModel struct {
	Model
	// NetworkTerms marks a model with terms that see what its points owe each other. The terms travel apart, and a
	// build that does not know this field would run them blind to that.
	NetworkTerms bool `json:"network_terms,omitempty"`
}

// Encode returns the model, without its terms, as JSON that only a build which gives the same results can decode.
func (m *Model) Encode() ([]byte, error) {
	suppliers := m.supplying()
	seesDebts := func(p Point) bool { return suppliers[p.Name] && len(p.Model.Terms) > 0 }
	networkTerms := m.Points != nil && len(m.Terms) > 0 || slices.ContainsFunc(m.Points, seesDebts)
	return json.Marshal(encodedModel{*m, networkTerms})
}

// DecodeModel is the inverse of Encode. It fails on a model that uses anything which this build does not know.
func DecodeModel(encoded []byte) (Model, error) {
	var decoded encodedModel
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&decoded)
	return decoded.Model, err
}
