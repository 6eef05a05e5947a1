//go:build unix

package queue

import (
	"context"
	"database/sql"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/rivertype"
	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

func TestOnPostgreSQL(t *testing.T) {
	if testing.Short() {
		t.Skip("this test starts a server, and waits for time-outs")
	}
	t.Parallel()
	server := postgrestest.Start(t)
	run := func(name string, test func(t *testing.T, database string)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, server.NewDatabase(t))
		})
	}
	run("a failure is no result", func(t *testing.T, database string) {
		testFailureIsNoResult(t, openStore(t, database))
	})
	run("a wrong address is reported at once", testWrongAddress)
	run("a connection that cannot write shows the plans", testReadOnlyConnection)
	run("the tables of each older format are upgraded", testUpgrades)
	run("any name can be stored", testAnyName)
	run("a worker clears away the rows of killed ones", testKilledWorkersRows)
	run("a queue that River has not started is started again", testQueueThatDidNotStart)
	run("a plan gives up on a server that stays silent", testServerStaysSilent)

	// Each text is one that the client sends first at the moment that the name describes.
	const drop, silence = postgrestest.Drop, postgrestest.Silence
	for name, loss := range map[string]lostConnection{
		"a worker is dropped while it connects":  {worker: true, text: "planner", fault: drop},
		"a worker is dropped while it migrates":  {worker: true, text: "river_migration", fault: drop},
		"a worker is dropped while River starts": {worker: true, text: "restock_idle", fault: drop},
		"a worker is silenced while it commits":  {worker: true, text: "commit", fault: silence},
		"a worker is silenced while it fetches":  {worker: true, text: "SKIP LOCKED", fault: silence},
		"a worker is silenced while it stores":   {worker: true, text: "UPDATE restock_batches", fault: silence},
		"a plan is dropped while it enqueues":    {text: "restock_plans SET finished = 0", fault: drop},
		"a plan is silenced while it registers":  {text: "INTO restock_batches", fault: silence},
	} {
		run(name, loss.test)
	}
	run("a worker is dropped while it joins a plan", testDroppedWhileJoining)
}

// A lostConnection is a fault that strikes a plan or its worker once. The plan must end as if there had been none.
type lostConnection struct {
	worker bool
	text   string
	fault  postgrestest.Fault
}

func (loss lostConnection) test(t *testing.T, database string) {
	proxy := postgrestest.NewProxy(t, database)
	proxy.FailOnce(loss.text, loss.fault)
	workerURL := database
	planURL := proxy.URL
	if loss.worker {
		workerURL, planURL = planURL, workerURL
	}
	plugins := startPlugins(t, 0)
	startService(t, openStore(t, workerURL), plugins)
	wantPlanned(t, openStore(t, planURL), plugins, "a", "b")
	if !proxy.HasFailed() {
		t.Errorf("%q was never sent", loss.text)
	}
}

func testDroppedWhileJoining(t *testing.T, database string) {
	proxy := postgrestest.NewProxy(t, database)
	workers := openStore(t, proxy.URL)
	workers.timeouts.silence = time.Hour // so that the worker cannot find the fault by the stalled queue instead
	workers.driver = onJoin(workers, func() error {
		proxy.FailOnce("restock_", postgrestest.Drop)
		return nil
	})
	plugins := startPlugins(t, 0)
	startService(t, workers, plugins)
	wantPlanned(t, openStore(t, database), plugins, "a", "b")
}

func testQueueThatDidNotStart(t *testing.T, database string) {
	workers := openStore(t, database)
	// River takes this error of pgx for a shutdown, and reports success.
	workers.driver = onJoin(workers, func() error { return errors.New("conn closed") })
	plugins := startPlugins(t, 0)
	startService(t, workers, plugins)
	wantPlanned(t, openStore(t, database), plugins, "a", "b")
}

// onJoin returns the store's driver, changed so that it calls a function before it first records the queue of a plan.
// If the function fails, so does the driver.
func onJoin(store *Store, intercept func() error) riverdriver.Driver[*sql.Tx] {
	return joinDriver{store.driver, &joinExecutor{Executor: store.driver.GetExecutor(), intercept: intercept}}
}

type joinDriver struct {
	riverdriver.Driver[*sql.Tx]
	executor *joinExecutor
}

func (d joinDriver) GetExecutor() riverdriver.Executor { return d.executor }

type joinExecutor struct {
	riverdriver.Executor
	intercept func() error
	called    atomic.Bool
}

func (e *joinExecutor) QueueCreateOrSetUpdatedAt(
	ctx context.Context, queue *riverdriver.QueueCreateOrSetUpdatedAtParams,
) (*rivertype.Queue, error) {
	if queue.Name != "restock_idle" && !e.called.Swap(true) {
		if err := e.intercept(); err != nil {
			return nil, err
		}
	}
	return e.Executor.QueueCreateOrSetUpdatedAt(ctx, queue)
}

func testServerStaysSilent(t *testing.T, database string) {
	proxy := postgrestest.NewProxy(t, database)
	store := openStore(t, proxy.URL)
	store.timeouts.outage = store.timeouts.reply + time.Second
	proxy.SilenceAll()
	_, err := submit(bounded(t), store, startPlugins(t, 0), "sales.csv", "a")
	wantError(t, err, "the database has been away for 3s")
}

func testWrongAddress(t *testing.T, database string) {
	const password = postgrestest.Password
	for _, address := range []string{
		strings.Replace(database, password, password+"x", 1),
		strings.Replace(database, password, password+"/x", 1),
		strings.Replace(database, password, password+"%zz", 1),
		strings.Replace(database, password, "x@"+password, 1),
		strings.Replace(database, "/plans", "/unknown", 1),
	} {
		_, err := Open(bounded(t), address, zerolog.Nop())
		if !fault.IsInput(err) || strings.Contains(err.Error(), password) {
			t.Errorf("%s: %v", address, err)
		}
	}
	noServer := "postgres:///plans?host=" + t.TempDir()
	_, err := Open(bounded(t), noServer, zerolog.Nop())
	wantError(t, err, "the database cannot be reached")
}

func testReadOnlyConnection(t *testing.T, database string) {
	readOnly := database + "&default_transaction_read_only=on"
	list := func() []result.StoredPlan {
		store := must(OpenToRead(bounded(t), readOnly, zerolog.Nop()))
		defer store.Close()
		plans := must(store.List(t.Context()))
		for _, listed := range plans {
			must(store.Output(t.Context(), listed.ID))
			must(store.Read(t.Context(), listed.ID))
		}
		return plans
	}
	if plans := list(); len(plans) != 0 {
		t.Errorf("an empty database has the plans %v", plans)
	}
	store := openStore(t, database)
	plugins := startPlugins(t, 0)
	startService(t, store, plugins)
	wantPlanned(t, store, plugins, "a", "b")
	if plans := list(); len(plans) != 1 || plans[0].Done != 2 {
		t.Errorf("the plans are %v", plans)
	}
	_, err := Open(bounded(t), readOnly, zerolog.Nop())
	wantError(t, err, "the right to write")
}

func testAnyName(t *testing.T, database string) {
	store := openStore(t, database)
	plugins := startPlugins(t, 0)
	startService(t, store, plugins)
	got, err := submit(bounded(t), store, plugins, "vendas-mar\xe7o.csv", "a\x00b")
	check(t, err)
	if name := must(store.List(t.Context()))[0].Name; name != "vendas-mar\uFFFDo.csv" || got[0] != "a\x00b" {
		t.Errorf("the plan is named %q, and its item %q", name, got[0])
	}
}

func testKilledWorkersRows(t *testing.T, database string) {
	store := openStore(t, database)
	_, err := store.db.ExecContext(t.Context(), `INSERT INTO restock_workers VALUES ('killed', 7, '{}')`)
	check(t, err)
	startService(t, store, startPlugins(t, 0))
	eventually(t, "only the living worker has a row", func() bool {
		return count(t, store, "restock_workers WHERE id = 'killed'") == 0 && count(t, store, "restock_workers") == 1
	})
}

func testUpgrades(t *testing.T, database string) {
	server := stdlib.OpenDB(*must(pgx.ParseConfig(database)))
	defer func() { _ = server.Close() }()
	for format := 1; format < formatWithBatches; format++ {
		file := must(OpenToRead(t.Context(), fileOfFormat(t, format), zerolog.Nop()))
		defer file.Close()
		must(server.ExecContext(t.Context(), `DROP SCHEMA public CASCADE; CREATE SCHEMA public;
			CREATE TABLE restock_schema (version INTEGER PRIMARY KEY)`))
		for _, statement := range slices.Concat(migrations()[:format]...) {
			must(server.ExecContext(t.Context(), statement))
		}
		var row string
		for _, inserts := range []string{
			`'restock_schema VALUES (' || version || ')' FROM restock_schema`,
			`format('restock_plans VALUES (%Q, %Q, %Q, %d, %Q, %Q, 1)', id, name, created, items, needs, basis)
				FROM restock_plans`,
			`format('restock_results VALUES (%Q, %Q)', key, result) FROM restock_results`,
			`format('restock_plan_items VALUES (%Q, %Q)', plan, key) FROM restock_plan_items`,
			file.since(formatWithOutputs, `format('restock_outputs VALUES (%Q, %d, %Q)', plan, part, output)
				FROM restock_outputs`, `1 WHERE 0`),
		} {
			check(t, eachRow(t.Context(), file.db, []any{&row}, func() error {
				_, err := server.ExecContext(t.Context(), "INSERT INTO "+row)
				return err
			}, "SELECT "+inserts))
		}
		if !reflect.DeepEqual(everythingIn(t, openStore(t, database)), everythingIn(t, file)) {
			t.Errorf("format %d is not upgraded whole", format)
		}
	}
}
