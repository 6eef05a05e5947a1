//go:build unix

package acceptance

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

// experiments returns a small sweep of an item with histories, one of a network, and a study. Their cells include one
// that cannot be read, and one that only the plugins can refuse.
func experiments(t *testing.T) (item, network, study []string) {
	t.Helper()
	sales, _ := filepath.Abs("../promises/testdata/sales.csv")
	purchases, _ := filepath.Abs("../promises/testdata/purchases.csv")
	path := file(t, "item.yaml", "demand: {history: sales.csv, item: '0010'}\nlead_time: {history: '"+purchases+"'}\n"+
		"costs: {holding: 1, backorder: 9}\nrun: {periods: 100, replications: 10}\nsearch: {budget: 300}\n")
	if err := os.Symlink(sales, filepath.Join(filepath.Dir(path), "sales.csv")); err != nil {
		t.Fatal(err)
	}
	item = []string{"sweep", path, "--vary", "search.policies=[order-up-to, min-max],[unknown]",
		"--vary", "costs.backorder=4,-1"}
	network = []string{"sweep", "../../examples/networks/depot.yaml", "--vary", "run.periods=50,60",
		"--policy=order-up-to", "--budget=300", "--set=run.replications=5"}
	return item, network, []string{"study", path, "--policy=order-up-to,min-max", "--repeats=2"}
}

// everyOutput returns what a command prints in a format, and its report.
func everyOutput(t *testing.T, format string, args ...string) (printed, report []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	printed = restock(t, slices.Concat(args, []string{"--format", format, "--report", path})...)
	report, _ = os.ReadFile(path)
	return printed, report
}

func TestSweepsAndStudiesAreTheSameWithADatabase(t *testing.T) {
	t.Parallel()
	item, network, study := experiments(t)
	for _, args := range [][]string{item, network, study} {
		database := filepath.Join(t.TempDir(), "work.db")
		for _, format := range []string{"json", "csv"} {
			want, wantReport := everyOutput(t, format, args...)
			got, report := everyOutput(t, format, append(args, "--database", database)...)
			id := firstPlanIn(t, database)
			shown := restock(t, "plans", "show", id, "--database", database, "--format", format)
			if !bytes.Equal(got, want) || !bytes.Equal(shown, want) || !bytes.Equal(report, wantReport) {
				t.Errorf("%q differs with a database:\n%s\n%s\n%s", args, want, got, shown)
			}
		}
	}
}

func TestTheVariableOfPlansIsNoDatabaseForASweepOrAStudy(t *testing.T) {
	t.Parallel()
	item, _, study := experiments(t)
	path := filepath.Join(t.TempDir(), "plans.db")
	for _, args := range [][]string{item, study} {
		command := exec.Command("restock", args...)
		command.Env = append(os.Environ(), "RESTOCK_DATABASE="+path)
		output, err := command.CombinedOutput()
		if _, absent := os.Stat(path); err != nil || absent == nil {
			t.Errorf("%q fails, or has used the database: %v\n%s", args, err, output)
		}
	}
}

func TestASweepAndAStudyOnPostgreSQLResumeAndWiden(t *testing.T) {
	t.Parallel()
	url := postgrestest.Start(t).NewDatabase(t)
	count := counter(t, "pgx", url)
	item, _, study := experiments(t)
	killed := launch(t, append(item, "--database", url)...)
	eventually(t, "the jobs are in", func() bool { return count(`SELECT count(*) FROM river_job`) == 2 })
	killed.kill()
	id := firstPlanIn(t, url)
	refusal, _ := exec.Command("restock", "plans", "show", id, "--database", url).CombinedOutput()
	if !bytes.Contains(refusal, []byte("has 0 of its 2 cells")) {
		t.Errorf("an unfinished sweep is shown as %s", refusal)
	}

	launch(t, "worker", "--database", url)
	wider := append(slices.Clone(item[:len(item)-1]), "costs.backorder=2,4")
	for _, c := range []struct {
		args   []string
		stored string
	}{
		{item, "of its 2 cells"},
		{wider, "2 of its 4 cells"},
		{study, "0 of its 4 searches"},
		{append(study, "--repeats=3"), "4 of its 6 searches"},
	} {
		want := restock(t, c.args...)
		shared := launch(t, append(c.args, "--database", url)...)
		shared.wantOutput(t, want)
		if !strings.Contains(shared.stderr(), c.stored+" are in the database already") {
			t.Errorf("%q says:\n%s", c.args, shared.stderr())
		}
	}
}

func firstPlanIn(t *testing.T, database string) (id string) {
	t.Helper()
	return answer[struct{ Plans []struct{ ID string } }](t, "plans", "list", "--database="+database).Plans[0].ID
}
