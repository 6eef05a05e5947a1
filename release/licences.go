package main

import (
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The register names each module's licences beside a digest of its texts. Guessing the licence from the
// text would pass a familiar one with a clause added; a digest passes only the text that was read.
//
//go:embed licences.txt
var registerText string

const registerPath = "release/licences.txt"

// allowedLicences may be linked into a program that is given out under Apache-2.0. What each asks in
// return is met by the notices.
func allowedLicences() []string {
	return []string{
		"Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC-BY-4.0", "FTL", "ISC", "MIT", "MPL-2.0", "OFL-1.1",
		"SunPro", "public-domain",
	}
}

type registration struct {
	digest   string
	licences []string
	patterns []string // of texts that lie outside the usual places
}

type register map[string]registration

func parseRegister(text string) (register, error) {
	r := register{}
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		switch words := strings.Fields(line); {
		case len(words) >= 3:
			r[words[0]] = registration{words[1], strings.Split(words[2], ","), words[3:]}
		case len(words) > 0:
			return nil, fmt.Errorf("%s:%d: a line must hold a module, a digest and its licences", registerPath, i+1)
		}
	}
	return r, nil
}

// licensedModules returns a platform's modules with their licences, or an error for each that may not be shipped.
func licensedModules(root string, p platform) ([]*module, error) {
	r, err := parseRegister(registerText)
	if err != nil {
		return nil, err
	}
	modules, err := linkedModules(root, p)
	for _, m := range modules {
		err = errors.Join(err, r.admit(m))
	}
	return modules, err
}

// admit gives a module its licences and their texts, if they are the registered ones and are allowed.
func (r register) admit(m *module) error {
	entry, known := r[m.path]
	if err := m.readTexts(entry.patterns); err != nil {
		return err
	}
	var names []string
	for _, text := range m.texts {
		names = append(names, text.name)
	}
	advice := fmt.Sprintf("read %s in the folder that `go list -m -f {{.Dir}} %s` prints",
		strings.Join(names, ", "), m.path)
	switch {
	case len(names) == 0:
		return fmt.Errorf("%s has no licence file, so it may not be shipped; do without it", m.path)
	case !known:
		return fmt.Errorf("%s is not in %s; %s, and add the line `%[1]s %[4]s LICENCES`", m.path, registerPath, advice,
			m.digest())
	case entry.digest != m.digest():
		return fmt.Errorf("the licence texts of %s have changed; %s, and give its line in %s the digest %s", m.path,
			advice, registerPath, m.digest())
	}
	for _, licence := range entry.licences {
		if !slices.Contains(allowedLicences(), licence) {
			return fmt.Errorf("%s is under %s, which is not allowed; use a module under one of %s", m.path, licence,
				strings.Join(allowedLicences(), ", "))
		}
	}
	m.licences = entry.licences
	return nil
}
