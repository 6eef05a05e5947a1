//go:build unix

package acceptance

import (
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// probe measures a report in a frame as narrow as a phone.
const probe = `<iframe id="frame" width="360" height="600" src="report.html"></iframe><script>
frame.onload = () => {
  const page = frame.contentDocument, root = page.documentElement;
  const drawn = [...page.querySelectorAll("figure svg")]
    .filter(svg => svg.getBBox().width > 200 && svg.querySelectorAll("path").length > 3);
  document.title = "overflow " + (root.scrollWidth > root.clientWidth) +
    ", blank " + (page.querySelectorAll("figure").length - drawn.length) +
    ", injected " + page.querySelectorAll("script, img, link, [src], [href]").length +
    ", label " + page.body.textContent.includes("<img src=x>");
};</script>`

func TestReportsInABrowser(t *testing.T) {
	t.Parallel()
	need(t, "chromium", "chromium", "--version")
	scenario := file(t, "<img src=x>.yaml", `
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.29}
policy: {label: "<img src=x>", name: min-max, params: {reorder_point: 1400, order_up_to: 1600}}
policies:
  - {label: "</text></svg><script>", name: order-up-to, params: {order_up_to: 1500}}
  - {name: order-up-to, params: {order_up_to: 1700}}
search: {budget: 500}
study: {repeats: 2}
run: {periods: 500, replications: 20}`)
	for command, charts := range map[string][]string{
		"simulate": {
			"Stock over time", "a later one overtakes", "Cost by term", "Around the chosen order_up_to",
			"What service costs",
		},
		"optimize":   {"How the search went", "How sure"},
		"heuristics": {"What each formula expects", "Cost against fill rate"},
		"compare":    {"Which policies are alike", `class="above"`},
		"study":      {"2 searches of min-max", "Which formulas are alike"},
	} {
		page := file(t, "probe.html", probe)
		report := filepath.Join(filepath.Dir(page), "report.html")
		first := restock(t, command, scenario, "--seed", "5", "--report", report)
		text, _ := os.ReadFile(report)
		for _, chart := range charts {
			if !strings.Contains(string(text), chart) {
				t.Errorf("%s lacks %s", command, chart)
			}
		}
		blocks := regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindAllSubmatch(text, -1)
		again := restock(t, command, file(t, "again.yaml", html.UnescapeString(string(blocks[1][1]))))
		if string(again) != string(first) {
			t.Errorf("the scenario in the report of %s gives another result", command)
		}

		args := []string{
			"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
			"--disable-component-update", "--disable-sync",
			"--allow-file-access-from-files", "--user-data-dir=" + t.TempDir(), "--dump-dom", "file://" + page,
		}
		if os.Geteuid() == 0 {
			args = append(args, "--no-sandbox")
		}
		dom, err := exec.CommandContext(t.Context(), "chromium", args...).Output()
		title := regexp.MustCompile(`<title>.*</title>`).Find(dom)
		if err != nil || string(title) != "<title>overflow false, blank 0, injected 0, label true</title>" {
			t.Errorf("%s: %s, %v", command, title, err)
		}
	}
}
