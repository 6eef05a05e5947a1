package result

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
)

// Named is a JSON object that keeps its order.
type Named[Value any] []Entry[Value]

// An Entry is one member of a Named.
type Entry[Value any] struct {
	Name  string
	Value Value
}

// Add appends a member.
func (n *Named[Value]) Add(name string, value Value) { *n = append(*n, Entry[Value]{name, value}) }

// Get returns a member, or the zero value.
func (n Named[Value]) Get(name string) (value Value) {
	for _, entry := range n {
		if entry.Name == name {
			return entry.Value
		}
	}
	return value
}

// Has reports whether there is a member of that name.
func (n Named[Value]) Has(name string) bool {
	return slices.ContainsFunc(n, func(entry Entry[Value]) bool { return entry.Name == name })
}

// Map returns the members without their order.
func (n Named[Value]) Map() map[string]Value {
	members := map[string]Value{}
	for _, entry := range n {
		members[entry.Name] = entry.Value
	}
	return members
}

// MarshalJSON writes the object.
func (n Named[Value]) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(n))
	for i, entry := range n {
		member, err := json.Marshal(map[string]Value{entry.Name: entry.Value})
		if err != nil {
			return nil, err
		}
		members[i] = member[1 : len(member)-1]
	}
	return append(append([]byte("{"), bytes.Join(members, []byte(","))...), '}'), nil
}

// UnmarshalJSON reads the object in its order.
func (n *Named[Value]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	_, err := decoder.Token()
	*n = nil
	for err == nil && decoder.More() {
		var name json.Token
		var value Value
		name, err = decoder.Token()
		if err == nil {
			err = decoder.Decode(&value)
			n.Add(fmt.Sprint(name), value)
		}
	}
	return err
}
