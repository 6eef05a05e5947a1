package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A platform is a GOOS and a GOARCH.
type platform struct{ system, processor string }

func (p platform) String() string { return p.system + "/" + p.processor }

func allPlatforms() (all []platform) {
	for _, system := range []string{"linux", "darwin", "windows"} {
		all = append(all, platform{system, "amd64"}, platform{system, "arm64"})
	}
	return all
}

// choosePlatforms takes names such as linux/amd64. No name means all.
func choosePlatforms(names []string) (chosen []platform, _ error) {
	all := allPlatforms()
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(all, func(p platform) bool { return p.String() == name })
		if i < 0 {
			return nil, fmt.Errorf("PLATFORMS holds %q; choose from %s, with spaces between them", name,
				strings.Trim(fmt.Sprint(all), "[]"))
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (p platform) environment() []string {
	return append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.system, "GOARCH="+p.processor)
}

// goCommand runs Go for the platform. Under `go run`, the PATH leads to the same Go.
func (p platform) goCommand(root string, args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Dir = root
	command.Env = p.environment()
	return output(command)
}

func output(command *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", strings.Join(command.Args[:2], " "), err, &stderr)
	}
	return stdout, nil
}

// build returns restock and its plugins, under the names that Go gives them on the platform.
func (p platform) build(ldflags string) (programs []file, _ error) {
	folder, err := os.MkdirTemp("", "restock-release")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	_, err = p.goCommand(".", "build", "-trimpath", "-ldflags", "-s -w "+ldflags, "-o", folder, "./cmd/...")
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		programs = append(programs, file{entry.Name(), 0o755, content})
	}
	return programs, nil
}
