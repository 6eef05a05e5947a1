// Command release writes the archives of a release, with the third-party notices and the checksums.
// `make dist` runs it, from the root of the tree.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

type options struct {
	folder, version, ldflags string
	date                     time.Time
}

func main() {
	o := options{folder: "dist"}
	flag.StringVar(&o.version, "version", "devel", "the version in the archives' names")
	flag.StringVar(&o.ldflags, "ldflags", "", "further flags for the linker")
	flag.Parse()
	if err := run(o, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(o options, names []string) error {
	platforms, err := choosePlatforms(names)
	if err != nil {
		return err
	}
	o.date, err = fileDate(os.Getenv("SOURCE_DATE_EPOCH"))
	if err != nil {
		return err
	}
	if filepath.Base(o.version) != o.version {
		return fmt.Errorf("VERSION is %q, which cannot be part of a file's name; give one such as v1.2.0", o.version)
	}
	documents, err := readDocuments(".")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(o.folder, 0o755); err != nil {
		return err
	}
	for _, p := range platforms {
		path, err := o.pack(p, documents)
		if err != nil {
			return errors.Join(fmt.Errorf("%s: %w", p, err), writeChecksums(o.folder))
		}
		fmt.Println(path)
	}
	return writeChecksums(o.folder)
}

// fileDate is the date of every file in an archive. A fixed one makes the same source give the same bytes.
func fileDate(epoch string) (time.Time, error) {
	if epoch == "" {
		return time.Now().UTC().Truncate(time.Second), nil
	}
	seconds, err := strconv.ParseInt(epoch, 10, 64)
	if err != nil {
		return time.Time{}, fmt.Errorf("SOURCE_DATE_EPOCH is %q; it must be the seconds since 1970", epoch)
	}
	return time.Unix(seconds, 0).UTC(), nil
}

// pack writes the archive of one platform, and returns its path.
func (o options) pack(p platform, documents []file) (string, error) {
	modules, err := licensedModules(".", p)
	if err != nil {
		return "", err
	}
	programs, err := p.build(o.ldflags)
	if err != nil {
		return "", err
	}
	files := slices.Concat(programs, []file{{"THIRD_PARTY_NOTICES.txt", 0o644, notices(modules)}}, documents)
	a := archive{fmt.Sprintf("restock-%s-%s-%s", o.version, p.system, p.processor), o.date, files}
	return a.write(o.folder, p)
}
