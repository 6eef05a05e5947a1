//go:build unix

package acceptance

import (
	"bytes"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

const password = postgrestest.Password

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// The made-up catalogue has four jobs.
const (
	jobItems = 200
	allItems = 4 * jobItems
)

// generated returns the arguments that plan it.
func generated(t *testing.T, seed uint64) []string {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	text := new(strings.Builder)
	text.WriteString("item,2024-01,2024-02,2024-03,2024-04")
	for item := range allItems {
		fmt.Fprintf(text, "\nitem-%d", item)
		for range 4 {
			fmt.Fprint(text, ",", rng.IntN(2+item/jobItems))
		}
	}
	return []string{"plan", "--demand", file(t, "sales.csv", text.String()), "--format", "json",
		"--lead-time", "1", "--holding", "1", "--backorder", "9"}
}

// A process is a restock that runs beside the test.
type process struct {
	*exec.Cmd
	stdout bytes.Buffer
	log    string
}

func launch(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command("restock", args...), log: filepath.Join(t.TempDir(), "log")}
	stderr, _ := os.Create(p.log)
	defer func() { _ = stderr.Close() }()
	p.Stdout = &p.stdout
	p.Stderr = stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		p.kill()
		if strings.Contains(p.stderr(), password) {
			t.Errorf("the password is in the log:\n%s", p.stderr())
		}
	})
	return p
}

func (p *process) stderr() string {
	text, _ := os.ReadFile(p.log)
	return string(text)
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

func (p *process) wantOutput(t *testing.T, want []byte) {
	t.Helper()
	defer time.AfterFunc(3*time.Minute, func() { _ = p.Process.Kill() }).Stop()
	if err := p.Wait(); err != nil || !bytes.Equal(p.stdout.Bytes(), want) {
		t.Fatalf("the result differs from an undisturbed run's: %v\n%s", err, p.stderr())
	}
}

// counter returns a function that runs a query for one number, and gives −1 while it cannot.
func counter(t *testing.T, driver, address string) func(query string) int {
	t.Helper()
	db, err := sql.Open(driver, address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return func(query string) (count int) {
		if db.QueryRow(query).Scan(&count) != nil {
			return -1
		}
		return count
	}
}

const (
	results = `SELECT coalesce(sum(done), 0) FROM restock_batches`
	running = `SELECT count(*) FROM river_job WHERE state = 'running'`
)

func TestAPlanOnSQLiteResumesAndIsNeverStale(t *testing.T) {
	t.Parallel()
	args := generated(t, 1)
	path := filepath.Join(t.TempDir(), "plans #1.db")
	stored := append(args, "--database", path, "--log-level", "debug")
	changed := []string{"--backorder", "4"}
	launch(t, append(stored, changed...)...).wantOutput(t, restock(t, append(args, changed...)...))

	// This keeps the next run from ever storing its third job, so that it is killed in the middle.
	count := counter(t, "sqlite", strings.ReplaceAll("file:"+path, "#", "%23"))
	count(`CREATE TRIGGER stall BEFORE UPDATE ON restock_batches WHEN new.batch > 1 BEGIN
		SELECT (WITH RECURSIVE endless AS (SELECT 1 UNION ALL SELECT 1 FROM endless) SELECT count(*) FROM endless);
		END`)
	first := launch(t, stored...)
	const jobIsDone = "has done 200 items"
	eventually(t, "a job is done", func() bool { return strings.Contains(first.stderr(), jobIsDone) })
	first.kill()
	count(`DROP TRIGGER stall`)
	left := 2*allItems - count(results)
	second := launch(t, stored...)
	second.wantOutput(t, restock(t, args...))
	if left == 0 || strings.Count(second.stderr(), jobIsDone) != left/jobItems {
		t.Errorf("with %d items left, the second run said:\n%s", left, second.stderr())
	}

	restock(t, "plans", "delete", firstPlanIn(t, path), "--database", path)
	if count(results) != allItems {
		t.Errorf("of two plans, deleting one leaves %d results", count(results))
	}

	count(`INSERT INTO restock_schema VALUES (99) RETURNING 1`)
	for address, message := range map[string]string{
		path: "from a newer restock", args[2]: "is not a database of plans",
	} {
		output, err := exec.Command("restock", "plans", "list", "--database", address).CombinedOutput()
		if fmt.Sprint(err) != "exit status 2" || !bytes.Contains(output, []byte(message)) {
			t.Errorf("%v: %s", err, output)
		}
	}
}

// lockBatches lets the batches of a database be read but not written, until the function that it returns is called.
func lockBatches(t *testing.T, url string) (release func()) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	if err == nil {
		_, err = conn.Exec(t.Context(), `BEGIN; LOCK TABLE restock_batches IN EXCLUSIVE MODE`)
	}
	if err != nil {
		t.Fatal(err)
	}
	release = func() { _ = conn.Close(t.Context()) }
	t.Cleanup(release)
	return release
}

func TestPlansOnPostgreSQL(t *testing.T) {
	t.Parallel()
	server := postgrestest.Start(t)
	args := generated(t, 1)
	want := restock(t, args...)
	// Each case starts with a plan that waits for its first worker. No job can be stored until the case releases it.
	type trial struct {
		url       string
		submitter *process
		count     func(query string) int
		release   func()
	}
	scenario := func(name string, test func(*testing.T, trial)) {
		t.Run(name, func(t *testing.T) {
			url := server.NewDatabase(t)
			submitter := launch(t, append(args, "--database", url)...)
			count := counter(t, "pgx", url)
			eventually(t, "the jobs are in", func() bool { return count(`SELECT count(*) FROM river_job`) == 4 })
			test(t, trial{url, submitter, count, lockBatches(t, url)})
		})
	}
	worker := func(t *testing.T, url string) *process {
		return launch(t, "worker", "--database", url, "--workers", "1")
	}
	planned := func(workers ...*process) (items []int) {
		for _, w := range workers {
			_ = w.Process.Signal(syscall.SIGTERM)
			_ = w.Wait()
			match := regexp.MustCompile(`stopped, after (\d+) items`).FindStringSubmatch(w.stderr())
			count, _ := strconv.Atoi(match[1])
			items = append(items, count)
		}
		return items
	}

	// busyWorker returns a worker once it has taken two jobs.
	busyWorker := func(t *testing.T, in trial) *process {
		before := in.count(running)
		w := worker(t, in.url)
		eventually(t, "it is in its jobs", func() bool { return in.count(running) == before+2 })
		return w
	}

	scenario("two_workers", func(t *testing.T, in trial) {
		eventually(t, "it misses a worker", func() bool {
			return strings.Contains(in.submitter.stderr(), "no worker is running")
		})
		a := busyWorker(t, in)
		b := busyWorker(t, in)
		in.release()
		in.submitter.wantOutput(t, want)
		if items := planned(a, b); items[0] != allItems/2 || items[1] != allItems/2 {
			t.Errorf("the workers planned %v items", items)
		}
	})
	scenario("worker_killed", func(t *testing.T, in trial) {
		busyWorker(t, in).kill()
		in.release()
		worker(t, in.url)
		in.submitter.wantOutput(t, want)
		if in.count(results) != allItems || !strings.Contains(in.submitter.stderr(), "gone silent") {
			t.Errorf("%d results:\n%s", in.count(results), in.submitter.stderr())
		}
		eventually(t, "only the living worker is on record", func() bool {
			return in.count("SELECT count(*) FROM restock_workers") == 1
		})
	})
	scenario("submitter_killed", func(t *testing.T, in trial) {
		w := busyWorker(t, in)
		in.submitter.kill()
		in.release()
		report := filepath.Join(t.TempDir(), "plan.html")
		launch(t, append(args, "--database="+in.url, "--report", report)...).wantOutput(t, want)
		page, _ := os.ReadFile(report)
		if planned(w)[0] != allItems || len(page) == 0 || bytes.Contains(page, []byte(password)) {
			t.Errorf("an item was planned twice, or the report has the password:\n%s", w.stderr())
		}
	})
	scenario("database_restarted", func(t *testing.T, in trial) {
		busyWorker(t, in)
		server.Crash(t)
		eventually(t, "the plan has noticed", func() bool {
			return strings.Contains(in.submitter.stderr(), "the database is away")
		})
		server.Resume(t)
		in.submitter.wantOutput(t, want)
		eventually(t, "every item is there once", func() bool { return in.count(results) == allItems })
	})
	scenario("two_plans", func(t *testing.T, in trial) {
		in.release()
		other := generated(t, 2)
		second := launch(t, append(other, "--database", in.url)...)
		wantOther := restock(t, other...)
		w := worker(t, in.url)
		in.submitter.wantOutput(t, want)
		second.wantOutput(t, wantOther)
		if planned(w)[0] != 2*allItems {
			t.Error(w.stderr())
		}
	})

	t.Run("a plugin that crashes, and a worker that lacks it", func(t *testing.T) {
		plugins := t.TempDir()
		url := server.NewDatabase(t)
		output, err := exec.Command("go", "build", "-o", plugins, "./restock-plugin-fragile").CombinedOutput()
		if err != nil {
			t.Fatal(string(output))
		}
		args := []string{"plan", "--demand",
			file(t, "sales.csv", "item,2024-01,2024-02\na,1,2\nb,666,666\nc,3,4\nd,5,6\n"), "--format", "csv",
			"--lead-time", "1", "--holding", "1", "--backorder", "9", "--policy", "fragile", "--plugin-dir", plugins}
		want := restock(t, args...)
		if bytes.Count(want, []byte(",fragile,")) != 3 ||
			!bytes.Contains(want, []byte("skipped: the plugin restock-plugin-fragile failed on it 3 times")) {
			t.Fatalf("got %s", want)
		}
		submitter := launch(t, append(args, "--database", url)...)
		unfit := worker(t, url)
		eventually(t, "both say why", func() bool {
			return strings.Count(submitter.stderr()+unfit.stderr(), "it lacks the policy fragile") == 2
		})
		launch(t, "worker", "--database", url, "--plugin-dir", plugins)
		submitter.wantOutput(t, want)
		if planned(unfit)[0] != 0 {
			t.Error(unfit.stderr())
		}
	})
}
