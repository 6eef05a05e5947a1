package serve

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
)

// planFlags are the values of flags of `restock plan`, by name. A flag that repeats has a value a line.
type planFlags map[string]string

// formFlags are the flags of the form. With the files and the readers' options, they are all that the page can give.
// The others could name a file or a database.
func formFlags() []string {
	return []string{
		"lead-time", "holding", "holding-rate", "order-cost", "fill-rate", lostSalesFlag, "backorder", "shortage",
		"policy", "holdout",
	}
}

const lostSalesFlag = "lost-sales"

// tableArgs returns the command line as far as it says how to read the tables.
func (f planFlags) tableArgs(uploads []string) ([]string, error) {
	args := []string{"plan"}
	for _, kind := range tableKinds() {
		name := f[string(kind.Flag)]
		if name == "" {
			continue
		}
		if !slices.Contains(uploads, name) {
			return nil, fault.At(name, "has not been uploaded; add the file first")
		}
		args = append(args, "--"+string(kind.Flag), name)
	}
	options := f.options()
	for _, field := range options.Fields() {
		for _, value := range field.Values() {
			args = append(args, "--"+field.Name, value)
		}
	}
	return args, nil
}

// options returns the readers' options, but for those that name a file.
func (f planFlags) options() (options reading.Options) {
	for _, field := range options.Fields() {
		if !field.IsPath {
			*field.Value = f[field.Name]
		}
	}
	return options
}

// args returns the whole command line.
func (f planFlags) args(uploads []string) ([]string, error) {
	args, err := f.tableArgs(uploads)
	if err != nil {
		return nil, err
	}
	for _, name := range formFlags() {
		switch value := strings.TrimSpace(f[name]); {
		case value == "":
		case strings.Contains(value, "{"): // such as {history: FILE}, which would read any file
			return nil, fault.At("--"+name, "is %q; on the page it must be a plain figure or name", value)
		case name == lostSalesFlag:
			args = append(args, "--"+name)
		default:
			args = append(args, "--"+name, value)
		}
	}
	return args, nil
}
