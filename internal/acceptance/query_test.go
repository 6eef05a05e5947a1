//go:build unix

package acceptance

import (
	"database/sql"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

func TestNothingThatIsWrittenHoldsATablesPassword(t *testing.T) {
	if testing.Short() {
		t.Skip("this test starts a server")
	}
	t.Parallel()
	address := postgrestest.Start(t).NewDatabase(t)
	db, err := sql.Open("pgx", address)
	if err == nil {
		_, err = db.Exec(`CREATE TABLE sales AS SELECT date '2024-01-01' + n AS date, 'A' AS item, 3 + n % 4 AS quantity
			FROM generate_series(1, 60) n`)
		_ = db.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	const query = "SELECT * FROM sales"
	scenario := file(t, "item.yaml", "lead_time: 1\ncosts: {holding: 1}\nrun: {periods: 10}\n"+
		"policy: {name: order-up-to, params: {order_up_to: 9}}\n"+
		"demand:\n  history: "+address+"\n  query: "+query+"\n")
	for _, args := range [][]string{
		{"plan", "--demand", address, "--query", query, "--lead-time", "1", "--holding", "1", "--backorder", "9",
			"--database", "plans.db"},
		{"simulate", scenario},
		{"sweep", scenario, "--simulate", "--vary", "demand.history=" + address + "," + address + "&timezone=UTC"},
	} {
		command := exec.Command("restock", append(args, "--format", "json", "--report", "report.html")...)
		command.Dir = t.TempDir()
		written, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, written)
		}
		files, _ := filepath.Glob(filepath.Join(command.Dir, "*"))
		for _, name := range files {
			content, _ := os.ReadFile(name)
			written = append(written, content...)
		}
		if text := string(written); strings.Contains(text, password) || !strings.Contains(text, "postgres://planner@") {
			t.Errorf("%s writes the password, or not the address", args[0])
		}
	}
}
