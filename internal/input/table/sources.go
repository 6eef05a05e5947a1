package table

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// Sources returns the files, folders and databases of a table's path, which has one on each line.
func Sources(path string) []string {
	return strings.FieldsFunc(path, func(c rune) bool { return c == '\n' })
}

// PathOf is the inverse of Sources.
func PathOf(sources ...string) string { return strings.Join(sources, "\n") }

// NameOf returns what messages call the table of a path. It holds no password.
func NameOf(path string) string {
	sources := Sources(path)
	if len(sources) == 0 {
		return path
	}
	name := sources[0]
	if IsServer(name) {
		name = database.NameOf(name)
	}
	if len(sources) > 1 {
		name += fmt.Sprintf(" and %d more", len(sources)-1)
	}
	return name
}

// IsServer reports whether a source is the address of a database server, which may be mistyped.
func IsServer(source string) bool {
	_, err := os.Stat(source)
	return err != nil && database.IsServer(source)
}

// findFiles lists the files and databases of a path, with the tables of a folder in its place.
func (t *Table) findFiles(path string, folder textfile.Folder) (files []string, _ error) {
	var size int64
	for _, source := range Sources(path) {
		found := []string{source} // if it is missing, reading it says so
		if info, _ := os.Stat(folder.Locate(source)); info != nil && info.IsDir() {
			var err error
			found, err = t.filesIn(source, folder)
			if err != nil {
				return nil, err
			}
		}
		files = append(files, found...)
	}
	for _, file := range files {
		if info, err := os.Stat(folder.Locate(file)); err == nil && !database.IsSQLiteFile(folder.Locate(file)) {
			size += info.Size()
		}
	}
	if len(files) > maxFiles || len(files) > 1 && size > maxBytes {
		return nil, tooManyFiles(t.Path)
	}
	return files, nil
}

func tooManyFiles(path string) error {
	return fault.At(path, "holds more than the limit of %d files or %d MiB; split it", maxFiles, maxBytes>>20)
}

func (t *Table) filesIn(path string, folder textfile.Folder) ([]string, error) {
	entries, err := os.ReadDir(folder.Locate(path))
	if err != nil {
		return nil, fault.At(path, "cannot be read: %v", err)
	}
	var all []string
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		if info, err := os.Stat(folder.Locate(file)); err == nil && info.Mode().IsRegular() {
			all = append(all, file)
		}
	}
	tables, doubt := tablesAmong(path, all)
	if doubt != nil {
		t.Warn(doubt)
	}
	if tables == nil {
		return nil, fault.At(path, "is a folder with no %s file in it", knownExtensions)
	}
	return tables, nil
}

const knownExtensions = ".csv, .tsv, .txt, .xlsx, .xls, .ods, .parquet, .gz or .zip"

// The ranks of files, by their names. Beside a file of an earlier rank, one of a later is likely a copy or a note.
const (
	tableRank = iota
	parquetRank
	textRank
	packedRank
	noRank
)

func rankOf(file string) int {
	name := strings.ToLower(filepath.Base(file))
	if strings.ContainsAny(name[:1], ".~") {
		return noRank // a hidden file, or a spreadsheet's lock
	}
	switch filepath.Ext(name) {
	case ".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods":
		return tableRank
	case ".parquet", ".pq":
		return parquetRank
	case ".txt":
		return textRank
	case ".gz", ".zip":
		return packedRank
	}
	return noRank
}

// tablesAmong returns the files of a folder or an archive that make up its table, and a doubt if others might.
func tablesAmong(path string, files []string) (tables []string, _ *question.Question) {
	files = slices.DeleteFunc(slices.Clone(files), func(file string) bool { return rankOf(file) == noRank })
	slices.SortStableFunc(files, func(a, b string) int { return cmp.Compare(rankOf(a), rankOf(b)) })
	end := slices.IndexFunc(files, func(file string) bool { return rankOf(file) > rankOf(files[0]) })
	switch {
	case len(files) == 0:
		return nil, nil
	case end < 0:
		return files, nil
	}
	var extensions []string
	for _, file := range files[end:] {
		extensions = appendNew(extensions, strings.ToLower(filepath.Ext(file)))
	}
	return files[:end], question.About(path, "beside other tables, %s files are not read: %d, the first %s",
		strings.Join(extensions, " and "), len(files)-end, files[end])
}

// Stem returns the name of a file without its folder and its extension.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
