package project

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// Add gives new files their places in a project's file: as one kind of table, or without one by what they hold. Sales
// are added to the old ones, and any other table replaces its kind. It returns a sentence for each table.
func (p *Project) Add(ctx context.Context, file *File, kind reading.Kind, names ...string) (told []string, _ error) {
	s, err := p.Settings(file, func(setting settings.Setting) bool { return setting.Group == settings.Reading })
	if err != nil {
		return nil, err
	}
	plain := reading.Options{Folder: p.Folder, Encoding: s.Reading.Encoding}
	known := p.previewOwn(ctx, file, plain)
	added := map[reading.Kind][]preview{}
	for _, name := range names {
		seen := previewsOf(ctx, name, plain)
		if kind != "" {
			at := slices.IndexFunc(seen, func(own preview) bool { return own.kind == kind })
			added[kind] = append(added[kind], seen[max(0, at)])
			continue
		}
		for _, own := range seen {
			for _, kind := range kindsOf(own, known) {
				if !slices.ContainsFunc(added[kind], func(other preview) bool { return other.file == name }) {
					added[kind] = append(added[kind], own)
				}
			}
		}
	}
	if stock := added[reading.Stock]; kind == "" && stock != nil && stock[0].hasTerms && added[reading.Items] == nil &&
		file.Values[string(reading.Items)] == nil {
		added[reading.Items] = stock
	}
	for _, setting := range s.Where(settings.Setting.IsPath) {
		if seen := added[reading.Kind(setting.Name)]; seen != nil {
			told = append(told, put(ctx, file, setting, seen, s.Reading))
		}
	}
	return told, ctx.Err()
}

// previewOwn returns the newest table of each kind that a project has.
func (p *Project) previewOwn(ctx context.Context, file *File, options reading.Options) (known []preview) {
	for _, setting := range new(settings.Settings).Where(settings.Setting.IsPath) {
		paths := file.Values[setting.Name]
		if len(paths) == 0 || setting.Type != settings.TableType {
			continue
		}
		options.Sheet = sheetsOf(file)[setting.Name]
		if seen := previewsOf(ctx, paths[len(paths)-1], options); len(seen) == 1 && seen[0].headers != "" {
			seen[0].kind = reading.Kind(setting.Name)
			known = append(known, seen[0])
		}
	}
	return known
}

// kindsOf returns the kinds of the project's tables that have the same headers, since the user has settled those. Two
// different files of that kind leave it to the content.
func kindsOf(seen preview, known []preview) (kinds []reading.Kind) {
	alike := slices.DeleteFunc(slices.Clone(known), func(own preview) bool { return own.headers != seen.headers })
	for _, own := range alike {
		if own.file != alike[0].file || own.sheet != alike[0].sheet {
			return []reading.Kind{seen.kind}
		}
		kinds = append(kinds, own.kind)
	}
	if kinds == nil {
		return []reading.Kind{seen.kind}
	}
	return kinds
}

// sheetsOf returns the sheets that are chosen for single kinds of table.
func sheetsOf(file *File) map[string]string {
	sheets := map[string]string{}
	for entry := range strings.SplitSeq(strings.Join(file.Values["sheet"], ","), ",") {
		if kind, name, ok := strings.Cut(entry, "="); ok {
			sheets[kind] = name
		}
	}
	return sheets
}

// put gives some tables their place, and returns a sentence that says so.
func put(ctx context.Context, file *File, to settings.Setting, seen []preview, options reading.Options) string {
	var names []string
	for _, own := range seen {
		if !slices.Contains(names, own.file) {
			names = append(names, own.file)
		}
	}
	if sheets := sheetsOf(file); seen[0].sheet != sheets[to.Name] {
		var entries []string
		sheets[to.Name] = seen[0].sheet
		for _, kind := range keys() {
			if sheets[kind] != "" {
				entries = append(entries, kind+"="+sheets[kind])
			}
		}
		options.Sheet = strings.Join(entries, ",")
		file.Set("sheet", table.Sources(options.Sheet)...)
	}
	isNew := func(name string) bool { return slices.Contains(names, name) }
	old := slices.DeleteFunc(slices.Clone(file.Values[to.Name]), isNew)
	var kept []string
	switch reading.Kind(to.Name) {
	case reading.Demand:
		kept = stillNeeded(ctx, old, names, options)
		file.Set("today") // the day to order on follows the new sales
	case reading.InStock:
		kept = old
	}
	file.Set(to.Name, slices.Concat(kept, names)...)
	sentence := fmt.Sprintf("%s: %s", to.Title, table.NameOf(table.PathOf(names...)))
	if len(kept) > 0 {
		return sentence + ", added to " + table.NameOf(table.PathOf(kept...)) + "."
	}
	if len(old) > 0 {
		return sentence + ", in place of " + table.NameOf(table.PathOf(old...)) + "."
	}
	return sentence + "."
}

// sameItems is the share of an old export's items that a new one must have to be a later export of the same.
const sameItems = 0.9

// stillNeeded returns the old files of sales, or none if the new ones span all their days and have their items.
func stillNeeded(ctx context.Context, old, fresh []string, options reading.Options) []string {
	if len(old) == 0 {
		return nil
	}
	options.InStock = ""
	after, err := history.ReadDemand(ctx, table.PathOf(fresh...), options)
	if err != nil {
		return old // a day or a week may be too little to read by itself
	}
	before, err := history.ReadDemand(ctx, table.PathOf(old...), options)
	if err != nil {
		return old
	}
	if before.Starts == nil || after.Starts == nil {
		return nil // without dates, two tables cannot be put in a row
	}
	names := map[string]bool{}
	for _, series := range after.Items {
		names[series.Name] = true
	}
	shared := 0
	for _, series := range before.Items {
		if names[series.Name] {
			shared++
		}
	}
	if after.Starts[0].After(before.Starts[0]) || after.End.Before(before.End) ||
		float64(shared) < sameItems*float64(len(before.Items)) {
		return old
	}
	return nil
}
