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
	temporary, err := createTemporary(resolved(path))
	if err != nil {
		return err
	}
	return cmp.Or(temporary.Close(), os.Remove(temporary.Name()))
}

func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func createTemporary(path string) (*os.File, error) {
	temporary, err := os.CreateTemp(filepath.Dir(path), ".restock-*")
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.At(path, "cannot be written, because there is no folder %s; create it first",
			filepath.Dir(path))
	} else if err != nil {
		return nil, fault.At(path, "cannot be written: %v", errors.Unwrap(err))
	}
	return temporary, nil
}

// Write replaces the file with what fill writes, or leaves it as it was. A device or a pipe is written
// in place.
func Write(path string, fill func(io.Writer) error) error {
	mode := fs.FileMode(0o644)
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return writeInPlace(path, fill)
		}
		mode = old.Mode().Perm()
	}
	path = resolved(path)
	temporary, err := createTemporary(path)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary.Name()) }()
	if err := cmp.Or(buffered(temporary, fill), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	_ = os.Chmod(temporary.Name(), mode) // some file systems have no modes
	return os.Rename(temporary.Name(), path)
}

// WriteText is Write for a text.
func WriteText(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return fault.At(path, "cannot be written: %v", errors.Unwrap(err))
	}
	return cmp.Or(buffered(device, fill), device.Close())
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	return cmp.Or(fill(buffer), buffer.Flush())
}
