package table

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/question"
)

// maxDepth allows a .gz file in a .zip file, and ends an archive that holds itself.
const maxDepth = 2

func (f file) checkDepth() error {
	if f.depth >= maxDepth {
		return fault.At(f.path, "is packed more than %d times over; unpack it first", maxDepth)
	}
	return nil
}

func (l *loader) gunzip(f file) error {
	if err := f.checkDepth(); err != nil {
		return err
	}
	content, err := l.unpacker.Gunzip(l.ctx, f.path, f.content)
	if err != nil {
		return err
	}
	return l.decode(file{f.path, content, f.sheet, f.depth + 1})
}

// unzip reads the member of an archive that is named as the sheet, or else its tables as those of a folder.
func (l *loader) unzip(f file) error {
	all, err := packed.Members(l.ctx, f.path, f.content)
	if err != nil {
		return err
	}
	members := membersNamed(all, f.sheet)
	var doubt *question.Question
	if members != nil {
		f.sheet = ""
	} else {
		members, doubt = tableMembers(f.path, all)
	}
	if members == nil {
		return fault.At(f.path, "is an archive with no %s file in it; if it is a spreadsheet, save as .xlsx",
			knownExtensions)
	}
	if err := cmp.Or(f.checkDepth(), l.unpacker.Admit(f.path, members)); err != nil {
		return err
	}
	if f.sheet != "" && rankOf(f.sheet) != noRank { // the name of a file, and not of a sheet
		return askForMember(f, members)
	}
	first := len(l.grids)
	for _, member := range members {
		name := f.path + "/" + member.Name
		content, err := member.Unzip(l.ctx, name)
		if err != nil {
			return err
		}
		if err := l.decode(file{name, content, f.sheet, f.depth + 1}); err != nil {
			return err
		}
		if !areOfOneKind(l.grids[first], l.grids[len(l.grids)-1]) {
			return askForMember(f, members)
		}
	}
	if doubt != nil {
		l.grids[first].warnings.Add(doubt)
	}
	return nil
}

// membersNamed returns the members that have a name, with or without their folders and their extension.
func membersNamed(all []packed.Member, name string) (named []packed.Member) {
	for _, member := range all {
		base := path.Base(member.Name)
		spellings := []string{member.Name, base}
		if rankOf(base) != noRank && !isWorkbookName(base) {
			spellings = append(spellings, strings.TrimSuffix(base, path.Ext(base)))
		}
		if name != "" && slices.ContainsFunc(spellings, func(own string) bool { return strings.EqualFold(own, name) }) {
			named = append(named, member)
		}
	}
	return named
}

// isWorkbookName reports whether a file may have a sheet of its own name.
func isWorkbookName(name string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".ods"}, strings.ToLower(path.Ext(name)))
}

// tableMembers returns the members that make up an archive's table. A lone one may have any name.
func tableMembers(archive string, all []packed.Member) (members []packed.Member, _ *question.Question) {
	if len(all) == 1 {
		return all, nil
	}
	names := make([]string, len(all))
	for i, member := range all {
		names[i] = member.Name
	}
	tables, doubt := tablesAmong(archive, names)
	for _, member := range all {
		if tables != nil && rankOf(member.Name) == rankOf(tables[0]) {
			members = append(members, member)
		}
	}
	return members, doubt
}

// areOfOneKind reports whether two files have the same columns, apart from those of periods. An archive is stricter
// than a folder, because it often holds all the tables of a system.
func areOfOneKind(a, b *grid) bool {
	names := func(g *grid) (names []string) {
		for _, name := range findHeader(g).names {
			if kindOf(name) == textCell {
				names = append(names, strings.ToLower(name))
			}
		}
		slices.Sort(names)
		return names
	}
	return a.isEmpty() || b.isEmpty() || slices.Equal(names(a), names(b))
}

// askForMember offers the largest member first, since the sales usually are.
func askForMember(archive file, members []packed.Member) error {
	slices.SortStableFunc(members, func(a, b packed.Member) int { return cmp.Compare(b.Size, a.Size) })
	names := make([]string, len(members))
	for i, member := range members {
		names[i] = member.Name
	}
	if archive.sheet != "" {
		return fault.At(archive.path, "has no file %q; %s", archive.sheet, fault.Suggest(archive.sheet, names))
	}
	return question.About(archive.path, "holds tables with different columns").
		Offer(question.Supply("sheet", names...).Like(names[0])).
		Remarking("For another file, %s; or name one for each kind of table, as in demand=sales.csv,items=items.csv",
			fault.Suggest("", names[1:]))
}
