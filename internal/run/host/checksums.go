package host

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// ReadChecksums reads a file in the format of sha256sum, and returns the sums by the files' base names.
func ReadChecksums(path string) (map[string]string, error) {
	const maxBytes = 1 << 20 // thousands of plugins; a larger file is something else
	content, err := textfile.ReadBytes(path, maxBytes)
	if err != nil {
		return nil, err
	}
	text, _, err := textfile.Decode(path, content)
	if err != nil {
		return nil, err
	}
	sums := map[string]string{}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		sum, name, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
		name = filepath.Base(strings.TrimLeft(name, " *"))
		decoded, err := hex.DecodeString(sum)
		if err != nil || len(decoded) != sha256.Size || !strings.HasPrefix(name, Prefix) {
			return nil, fault.At(fmt.Sprintf("%s:%d", path, i+1),
				"a line must be a SHA-256 and a plugin's name, as `sha256sum %sNAME` prints it", Prefix)
		}
		sums[name] = strings.ToLower(sum)
	}
	return sums, nil
}

// Checksum returns a file's SHA-256 in hexadecimal.
func Checksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return hex.EncodeToString(digest.Sum(nil)), err
}

func (p *process) verifyChecksum(pins map[string]string) error {
	pinned, ok := pins[filepath.Base(p.file)]
	if !ok {
		return nil
	}
	sum, err := Checksum(p.file)
	if err != nil {
		return p.blame("cannot be read: %v", err)
	}
	if sum != pinned {
		return p.blame("was not started: its checksum is %s, but %s is pinned", sum, pinned)
	}
	return nil
}
