//go:build unix

package acceptance

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheScenariosInTheDocsRun(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	ran := 0
	for _, page := range append(pages, "../../README.md") {
		text, _ := os.ReadFile(page)
		for _, block := range regexp.MustCompile("(?s)```yaml\n(demand:.*?)```").FindAllSubmatch(text, -1) {
			command := "optimize"
			if strings.Contains(string(block[1]), "\npolicies:") {
				command = "compare"
			}
			restock(t, command, file(t, "item.yaml", string(block[1])), "--set=run.periods=300", "--set=search.budget=500")
			ran++
		}
		for _, link := range regexp.MustCompile(`\]\(([^:)#]+)[)#]`).FindAllSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), string(link[1]))); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
	if ran < 4 {
		t.Errorf("only %d scenarios were found", ran)
	}
}
