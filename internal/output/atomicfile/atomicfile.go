// Package atomicfile writes output files so that a failure leaves the old content whole.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/restock-sim/restock/core/fault"
)

// Check returns an input error if the path cannot be written, is one of the inputs, or would become
// one because it lies in an input folder. Call it before the work whose result is to go there.
func Check(path string, inputs ...string) error {
	target, err := os.Stat(path)
	if err == nil && target.IsDir() {
		return fault.At(path, "is a folder; name a file to write")
	}
	folder, folderErr := os.Stat(filepath.Dir(path))
	for _, input := range inputs {
		switch source, inputErr := os.Stat(input); {
		case inputErr != nil:
		case err == nil && target.Mode().IsRegular() && os.SameFile(source, target):
			return fault.At(path, "is also an input, and would be lost; name another file to write")
		case folderErr == nil && os.SameFile(source, folder):
			return fault.At(path, "lies among the files that are read; write it to another folder")
		}
	}
	if err == nil && !target.Mode().IsRegular() {
		return nil
	}
	draft, err := newDraft(resolved(path))
	if err != nil {
		return err
	}
	return cmp.Or(draft.Close(), os.Remove(draft.Name()))
}

func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func newDraft(path string) (*os.File, error) {
	draft, err := os.CreateTemp(filepath.Dir(path), ".restock-*")
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.At(path, "cannot be written, because there is no folder %s; create it first", filepath.Dir(path))
	} else if err != nil {
		return nil, fault.At(path, "cannot be written: %v", errors.Unwrap(err))
	}
	return draft, nil
}

// Write replaces the file with what fill writes, or leaves it as it was. A device or a pipe is written
// in place.
func Write(path string, fill func(io.Writer) error) error {
	mode := fs.FileMode(0o644)
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return fault.At(path, "cannot be written: %v", errors.Unwrap(err))
		}
		return cmp.Or(buffered(device, fill), device.Close())
	} else if err == nil {
		mode = old.Mode().Perm()
	}
	path = resolved(path)
	draft, err := newDraft(path)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	if err := cmp.Or(buffered(draft, fill), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	_ = os.Chmod(draft.Name(), mode) // some file systems have no modes
	return os.Rename(draft.Name(), path)
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	return cmp.Or(fill(buffer), buffer.Flush())
}
