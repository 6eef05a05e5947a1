package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestEveryLinkedModuleMayBeShipped(t *testing.T) {
	if testing.Short() {
		t.Skip("this test lists the dependencies of six platforms")
	}
	unused, err := parseRegister(registerText)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range allPlatforms() {
		modules, err := licensedModules("..", p)
		if err != nil {
			t.Fatalf("%s:\n%v", p, err)
		}
		text := string(notices(modules))
		for _, m := range modules {
			delete(unused, m.path)
			for _, licence := range m.texts {
				if !strings.Contains(text, strings.TrimSpace(string(licence.content))) {
					t.Errorf("%s: the notices lack %s of %s", p, licence.name, m.path)
				}
			}
		}
	}
	for path := range unused {
		t.Errorf("%s is linked on no platform; remove its line from %s", path, registerPath)
	}
}

func TestWhatMayNotBeShipped(t *testing.T) {
	dependency := func(files ...string) *module {
		folder := fstest.MapFS{"a/b/code.go": {}}
		for _, name := range files {
			folder[name] = &fstest.MapFile{Data: []byte("the terms in " + name)}
		}
		return &module{path: "example.com/m", folder: folder, packages: []string{"a/b"}}
	}
	original := dependency("LICENSE")
	if err := original.readTexts(nil); err != nil {
		t.Fatal(err)
	}
	line := "example.com/m " + original.digest()
	for _, c := range []struct {
		register string
		module   *module
		want     string
	}{
		{line + " MIT,MPL-2.0", dependency("LICENSE", "unlinked/LICENSE"), ""},
		{line + " GPL-3.0-only", dependency("LICENSE"), "GPL-3.0-only, which is not allowed"},
		{line + " MIT,AGPL-3.0-only", dependency("LICENSE"), "AGPL-3.0-only, which is not allowed"},
		{"", dependency("LICENSE"), "add the line `" + line},
		{line + " MIT", dependency(), "has no licence file"},
		{line + " MIT", dependency("COPYING"), "have changed"},
		{line + " MIT", dependency("LICENSE", "a/LICENSE.txt"), "have changed"},
		{line + " MIT fonts/*", dependency("LICENSE"), "has no file fonts/*"},
	} {
		r, err := parseRegister(c.register)
		if err == nil {
			err = r.admit(c.module)
		}
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.register, err, c.want)
		}
	}
}
