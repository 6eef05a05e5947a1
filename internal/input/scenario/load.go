package scenario

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// Load reads a scenario file and applies the command line's changes.
func Load(ctx context.Context, path string, overrides ...Override) (*Scenario, error) {
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, path, text, overrides...)
}

// ReadText returns a scenario file's text.
func ReadText(path string) (string, error) {
	if slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xls"}, strings.ToLower(filepath.Ext(path))) {
		return "", fault.At(path, "is a table, not a scenario; "+
			"see what it holds with `restock fit --demand`, or plan its items with `restock plan --demand`")
	}
	content, err := textfile.ReadBytes(path, maxBytes)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Decode(path, content)
	return text, err
}

// Parse is Load for text. The files that it names are found beside the given path.
func Parse(ctx context.Context, path, text string, overrides ...Override) (*Scenario, error) {
	return histories{ctx: ctx}.parse(path, text, overrides)
}

// ParseConfined is Parse for a scenario that may name only the given files of a folder. It opens no other.
func ParseConfined(
	ctx context.Context, path, text, folder string, files []string, overrides ...Override,
) (*Scenario, error) {
	return histories{ctx: ctx, folder: folder, confinedTo: &files}.parse(path, text, overrides)
}

func (h histories) parse(path, text string, overrides []Override) (*Scenario, error) {
	s, top, err := h.open(path, text, overrides)
	if err != nil {
		return nil, err
	}
	defer s.histories.forget()
	if top.get("stock_points").given() {
		s.readNetwork(top)
	} else {
		s.readItem(top)
	}
	s.readSuppliers(top.get("suppliers"))
	if *top.failure == nil {
		top.check(s.Model.ValidateItem())
	}
	if *top.failure == nil {
		s.checkDeclared()
		s.readChoices(top)
	}
	if *top.failure == nil {
		s.readRun(top)
	}
	if *top.failure != nil {
		return nil, s.Locate(*top.failure)
	}
	s.warn()
	return s, nil
}

func (h histories) open(path, text string, overrides []Override) (*Scenario, field, error) {
	root, err := parse(path, text)
	if err != nil {
		return nil, field{}, err
	}
	if root.kind == scalar || root.kind == list {
		return nil, field{}, fault.At(path,
			"is not a scenario, which has keys such as demand, lead_time and costs; `restock init` writes one")
	}
	for _, override := range overrides {
		if err := root.apply(override); err != nil {
			return nil, field{}, err
		}
	}
	top := field{root, "", new(error)}
	top.section(slices.Concat(itemKeys(), sharedKeys(), wholeKeys())...)
	s := &Scenario{File: path, Inputs: []string{path}, root: root, text: text, overrides: overrides, histories: h}
	s.warnOfSyntax(top)
	return s, top, nil
}

// itemKeys are those of a stock point, sharedKeys those that a network and its points can both have, and wholeKeys
// those that stand only at the top.
func itemKeys() []string {
	return []string{"demand", "lead_time", "costs", "rules", "initial_stock", "initial_orders", "policy", "expedite"}
}

func sharedKeys() []string { return []string{"terms", "constraints"} }

func wholeKeys() []string {
	return []string{
		"constants", "objective", "policies", "search", "compare", "study", "run", "stock_points", "suppliers",
		"$schema",
	}
}

// record writes a default into the tree, so that YAML shows it.
func (s *Scenario) record(path string, number int64) {
	recorded := Override{Flag: s.File, Path: path, Value: strconv.FormatInt(number, 10)}
	_ = s.root.apply(recorded) // only an invalid path could fail
}
