package main

import (
	"bytes"
	"fmt"
	"strings"
)

const preface = `Third-party notices for Restock

Restock itself is under the Apache License 2.0; see LICENSE. Its programs also hold the Go modules below, none of
them modified, and Go's runtime and standard library, whose licence and patent grant are the texts given for
golang.org/x/sys.

The source of each module, including those under the Mozilla Public License 2.0, is at the address that its name
gives, and "go mod download NAME@VERSION" fetches it.

This software is based in part on the work of the FreeType Team (https://freetype.org). Of the two licences that
github.com/golang/freetype offers, Restock takes the FreeType License (FTL).

`

// notices returns a table of the modules, and then their texts. A text that recurs is given once.
func notices(modules []*module) []byte {
	text := []byte(preface)
	for _, m := range modules {
		text = fmt.Appendf(text, "  %s %s: %s\n", m.path, m.version, strings.Join(m.licences, ", "))
	}
	rule := strings.Repeat("=", 100)
	firstHeading := map[string]string{} // of each text
	for _, m := range modules {
		for _, licence := range m.texts {
			heading := m.path + " " + m.version + ": " + licence.name
			content := string(bytes.TrimRight(licence.content, "\r\n"))
			if earlier, ok := firstHeading[content]; ok {
				content = "The same text as " + earlier + ", above."
			} else {
				firstHeading[content] = heading
			}
			text = fmt.Appendf(text, "\n%s\n%s\n%[1]s\n\n%[3]s\n", rule, heading, content)
		}
	}
	return text
}
