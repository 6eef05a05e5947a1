//go:build unix

package acceptance

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"testing"
	"time"
)

const zipkin = "../../examples/sweeps/zipkin.yaml"

type sweep struct {
	Rows []struct {
		Values map[string]float64
		Best   simulation
	}
	Unfinished bool
}

func wantCosts(t *testing.T, got sweep, want []float64, below, above float64) {
	t.Helper()
	if len(got.Rows) != len(want) {
		t.Fatalf("there are %d cells, want %d", len(got.Rows), len(want))
	}
	for i, row := range got.Rows {
		if gap := row.Best.Cost.Mean/want[i] - 1; gap < -below || gap > above {
			t.Errorf("%v costs %v, want %v", row.Values, row.Best.Cost.Mean, want[i])
		}
	}
}

// The figures are those of Zipkin (2008).
func TestASweepGivesThePublishedLostSalesTable(t *testing.T) {
	t.Parallel()
	got := answer[sweep](t, "sweep", zipkin, "--vary=costs.shortage=4,19", "--vary=lead_time=1..4")
	wantCosts(t, got, []float64{4.16, 4.64, 4.98, 5.20, 6.73, 7.84, 8.60, 9.23}, 0.005, 0.005)

	alone := answer[optimization](t, "optimize", zipkin, "costs.shortage=19", "lead_time=2")
	if cell := got.Rows[5]; cell.Values["lead_time"] != 2 || cell.Best.Cost != alone.Best.Cost {
		t.Errorf("the cell is %+v, but by itself it costs %v", cell, alone.Best.Cost)
	}
}

func TestTheProjectedLevelIsNearTheBestOfAllPolicies(t *testing.T) {
	t.Parallel()
	got := answer[sweep](t, "sweep", zipkin, "--vary=costs.shortage=4,19", "--vary=lead_time=3",
		"--policy=projected-level", "--budget=400", "run.periods=4000")
	wantCosts(t, got, []float64{4.60, 8.36}, 0.005, 0.015)
}

// A geometric demand with the mean 5 exceeds S with the chance (5/6)^(S+1), and by 6 on average if it does.
func TestGeometricDemandByHand(t *testing.T) {
	got := answer[simulation](t, "simulate", zipkin, "demand.distribution=geometric", "lead_time=0",
		"policy.params.order_up_to=8").Metrics["unmet"]
	if want := 6 * math.Pow(5.0/6, 9); math.Abs(got.Mean-want) > 4*got.StdErr {
		t.Errorf("%+v is unmet, want %v", got, want)
	}
}

func TestAnInterruptedSweepKeepsItsFinishedCells(t *testing.T) {
	t.Parallel()
	// The first cell takes a moment, and the second many minutes. The plugin has to be running before the signal, so
	// a try that came too early is repeated with more patience.
	for patience := time.Second; patience < time.Minute; patience *= 3 {
		var output bytes.Buffer
		command := exec.CommandContext(t.Context(), "restock", "sweep", zipkin, "--simulate", "--workers=1",
			"--format=json", "--set=policy.params.order_up_to=12", "--vary=run.periods=10,400000000")
		command.Stdout = &output
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(patience)
		_ = command.Process.Signal(os.Interrupt)
		_ = command.Wait()
		var got sweep
		if json.Unmarshal(output.Bytes(), &got) == nil && len(got.Rows) > 0 {
			if len(got.Rows) != 1 || !got.Unfinished || command.ProcessState.ExitCode() != 1 {
				t.Errorf("got %+v, and %v", got, command.ProcessState)
			}
			return
		}
	}
	t.Error("no cell was kept")
}

func TestThePythonHelperIsGivenTheItem(t *testing.T) {
	t.Parallel()
	needPython(t)
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("../../examples/python")); err != nil {
		t.Fatal(err)
	}
	const program = `#!/usr/bin/python3
from restock_plugin import serve
serve({"name": "steady"}, lambda runs, item: lambda states: [item.demand_mean] * len(states.run), lambda item: [])
`
	if err := os.WriteFile(folder+"/restock-plugin-python.py", []byte(program), 0o755); err != nil {
		t.Fatal(err)
	}
	got := answer[simulation](t, "simulate", zipkin, "--plugin-dir", folder, "policy=steady", "costs={unit: 1}",
		"run.periods=20", "run.warmup=0")
	if got.Cost.Mean != 5 {
		t.Errorf("it orders %v a period, want 5", got.Cost)
	}
}
