package scenario

import "maps"

// A shape is a JSON Schema of draft 7, the draft that all editors know.
type shape struct {
	Draft       string `json:"$schema,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	Ref         string `json:"$ref,omitempty"`

	Type     []string `json:"type,omitempty"`
	Enum     []string `json:"enum,omitempty"`
	Default  any      `json:"default,omitempty"`
	Minimum  *float64 `json:"minimum,omitempty"`
	Above    *float64 `json:"exclusiveMinimum,omitempty"`
	Maximum  *float64 `json:"maximum,omitempty"`
	Items    *shape   `json:"items,omitempty"`
	MinItems int      `json:"minItems,omitempty"`
	MaxItems int      `json:"maxItems,omitempty"`

	Required      []string            `json:"required,omitempty"`
	Dependencies  map[string][]string `json:"dependencies,omitempty"`
	Properties    keys                `json:"properties,omitempty"`
	Others        any                 `json:"additionalProperties,omitempty"` // false, or a shape
	MaxProperties int                 `json:"maxProperties,omitempty"`

	AllOf       []shape `json:"allOf,omitempty"`
	AnyOf       []shape `json:"anyOf,omitempty"`
	OneOf       []shape `json:"oneOf,omitempty"`
	Definitions keys    `json:"definitions,omitempty"`
}

type keys map[string]shape

func (k keys) and(more keys) keys {
	all := maps.Clone(k)
	maps.Copy(all, more)
	return all
}

// means adds the text that an editor shows on hover. Draft 7 ignores whatever stands beside a reference.
func (s shape) means(description string) shape {
	if s.Ref != "" {
		s = shape{AllOf: []shape{s}}
	}
	s.Description = description
	return s
}

func (s shape) byDefault(value any) shape {
	s.Default = value
	return s
}

func defined(name string) shape { return shape{Ref: "#/definitions/" + name} }

func either(forms ...shape) shape { return shape{AnyOf: forms} }

func numberFrom(least, most float64) shape {
	return shape{Type: []string{"number"}, Minimum: &least, Maximum: &most}
}

func wholeFrom(least, most float64) shape {
	return shape{Type: []string{"integer"}, Minimum: &least, Maximum: &most}
}

// anyText is any single value, because the parser reads 007 or true as the text that was written.
func anyText() shape { return shape{Type: []string{"string", "number", "boolean"}} }

func boolean(fallback bool) shape { return shape{Type: []string{"boolean"}, Default: fallback} }

func word(choices ...string) shape { return shape{Type: []string{"string"}, Enum: choices} }

// setting is a word whose default is the first choice.
func setting(choices ...string) shape { return word(choices...).byDefault(choices[0]) }

// sectionOf holds only the given keys. One that needs none may be empty, as when its lines are comments.
func sectionOf(properties keys, required ...string) shape {
	s := shape{Type: []string{"object"}, Properties: properties, Required: required, Others: false}
	if len(required) == 0 {
		s.Type = append(s.Type, "null")
	}
	return s
}

// entriesOf is a section with keys of the user's choosing.
func entriesOf(entry shape) shape { return shape{Type: []string{"object", "null"}, Others: entry} }

// listOf also takes a lone entry, as a list of one. A limit of 0 is none, and a list that needs no
// entry may be left empty.
func listOf(entry shape, least, most int) shape {
	list := shape{Type: []string{"array"}, Items: &entry, MinItems: least, MaxItems: most}
	if least == 0 {
		list.Type = append(list.Type, "null")
	}
	return either(list, entry)
}
