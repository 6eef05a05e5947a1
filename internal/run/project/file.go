package project

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A File is the content of restock.yaml.
type File struct {
	Values map[string]Texts `yaml:",inline"`         // the settings, under the names of their flags
	Buyer  string           `yaml:"buyer,omitempty"` // the name and the address at the head of an order
	Kept   map[string]Kept  `yaml:"kept,omitempty"`  // by item
}

// Texts are the values that a flag would be given, in turn.
type Texts []string

// UnmarshalYAML takes a single value as it is spelt, or a list.
func (t *Texts) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		*t = Texts{node.Value}
		return nil
	}
	return node.Decode((*[]string)(t))
}

// MarshalYAML writes a single value without a list, and a figure without quotes.
func (t Texts) MarshalYAML() (any, error) {
	if len(t) != 1 {
		return []string(t), nil
	}
	if _, err := strconv.ParseFloat(t[0], 64); err == nil || t[0] == settings.On {
		return &yaml.Node{Kind: yaml.ScalarNode, Value: t[0]}, nil
	}
	return t[0], nil
}

// Set replaces a setting, or without texts takes it out.
func (f *File) Set(name string, texts ...string) {
	f.Values[name] = texts
	if len(texts) == 0 {
		delete(f.Values, name)
	}
}

// File reads restock.yaml as it now is. A new project has an empty one.
func (p *Project) File() (*File, error) {
	file, _, err := p.read()
	return file, err
}

func (p *Project) read() (*File, []byte, error) {
	path := filepath.Join(p.Folder, FileName)
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, fault.At(path, "cannot be read: %v", errors.Unwrap(err))
	}
	file := &File{Values: map[string]Texts{}, Kept: map[string]Kept{}}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(file); err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, fault.At(path, "cannot be read, and is left as it is: %v", err)
	}
	if file.Kept == nil {
		file.Kept = map[string]Kept{}
	}
	for _, key := range slices.Sorted(maps.Keys(file.Values)) {
		if !slices.Contains(keys(), key) {
			return nil, nil, fault.At(path, "has the unknown key %q; %s", key, fault.Suggest(key, keys()))
		}
	}
	return file, text, nil
}

// keys returns those that a file may have, in the order in which they are written.
func keys() (names []string) {
	for _, setting := range new(settings.Settings).All() {
		names = append(names, setting.Name)
	}
	return append(names, "buyer", "kept")
}

// Edit changes restock.yaml. The database's lock keeps another process from doing so at the same time.
func (p *Project) Edit(ctx context.Context, change func(*File) error) error {
	return p.store.Exclusively(ctx, func() error {
		file, before, err := p.read()
		if err != nil {
			return err
		}
		if err := change(file); err != nil {
			return err
		}
		after, err := file.marshal(before)
		if err != nil || bytes.Equal(before, after) {
			return err
		}
		return atomicfile.Write(filepath.Join(p.Folder, FileName), func(w io.Writer) error {
			_, err := w.Write(after)
			return err
		})
	})
}

const heading = "A Restock project. The keys are the flags of `restock plan`, and paths start in this folder."

// marshal writes the file with the comments of its earlier text, and that text's spelling of what is unchanged.
func (f *File) marshal(earlier []byte) ([]byte, error) {
	var fresh, document yaml.Node
	if err := errors.Join(fresh.Encode(f), yaml.Unmarshal(earlier, &document)); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 {
		document = yaml.Node{Kind: yaml.DocumentNode, HeadComment: heading, Content: []*yaml.Node{{}}}
	}
	written := &yaml.Node{Kind: yaml.MappingNode}
	for _, name := range keys() {
		key, value := entry(&fresh, name)
		if oldKey, old := entry(document.Content[0], name); key != nil && oldKey != nil {
			key = oldKey
			value.LineComment = old.LineComment
			var was, is any
			if errors.Join(old.Decode(&was), value.Decode(&is)) == nil && reflect.DeepEqual(was, is) &&
				old.Value == value.Value && old.Kind != yaml.AliasNode {
				value = old
			}
		}
		if key != nil {
			written.Content = append(written.Content, key, value)
		}
	}
	document.Content[0] = written
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(&document), encoder.Close())
	return text.Bytes(), err
}

func entry(mapping *yaml.Node, name string) (key, value *yaml.Node) {
	for pair := range slices.Chunk(mapping.Content, 2) {
		if pair[0].Value == name {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}
