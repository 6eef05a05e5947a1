//go:build unix

package scenario

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

// A pipe gives its content once, so a second reading would find it empty.
func TestANetworkReadsItsSalesOnce(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "sales.csv")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	go func() {
		content := "date,kind,item,quantity\n2024-01-01,x,A,1\n2024-01-02,x,A,2\n2024-01-01,x,B,3\n2024-01-02,x,B,4\n"
		for t.Context().Err() == nil {
			if file, err := os.OpenFile(pipe, os.O_WRONLY|syscall.O_NONBLOCK, 0); err == nil {
				_, _ = file.WriteString(content)
				_ = file.Close()
				content = ""
			}
			time.Sleep(time.Millisecond)
		}
	}()
	text := "stock_points:\n"
	for i, keys := range []string{"item: A", "item: B", "item: B, where: kind=x"} {
		text += fmt.Sprintf("  p%d: {lead_time: 1, costs: {holding: 1}, demand: {history: %s, sampling: replay, %s}}\n",
			i, pipe, keys)
	}
	s, err := Parse(t.Context(), "f", text)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [][]float64{{1, 2}, {3, 4}, {3, 4}} {
		if got := s.Model.Points[i].Model.Demand.Sequence; !slices.Equal(got, want) {
			t.Errorf("point %d has the demand %v", i, got)
		}
	}
}
