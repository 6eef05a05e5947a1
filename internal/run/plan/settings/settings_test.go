package settings

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// given returns the settings of some entries, each of which is a name, a space and a value.
func given(entries ...string) (*Settings, error) {
	s := &Settings{}
	for _, entry := range entries {
		name, text, _ := strings.Cut(entry, " ")
		if err := s.Where(func(setting Setting) bool { return setting.Name == name })[0].Set(text); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func weeklyDefaults(t *testing.T, entries ...string) (scenario.Defaults, error) {
	s, err := given(entries...)
	if err != nil {
		return scenario.Defaults{}, err
	}
	return s.ReadDefaults(t.Context(), calendar.Calendar{Period: calendar.Week})
}

func TestEverySettingHasAFieldOfItsOwnAndIsWrittenBack(t *testing.T) {
	for i := range new(Settings).All() {
		s := &Settings{}
		setting := s.All()[i]
		text := cmp.Or(map[Type]string{DateType: "2026-03-02", ShareType: "0.5"}[setting.Type], "1")
		if setting.Type == ChoiceType {
			text = setting.Choices[0]
		}
		if setting.Name == "holidays" {
			text = "GB"
		}
		want := "restock plan --" + setting.Name + " " + text
		if setting.Type == SwitchType {
			want = strings.TrimSuffix(want, " 1")
		}
		if err := setting.Set(text); err != nil || s.Command() != want {
			t.Errorf("got %q and %v, want %q", s.Command(), err, want)
		}
		if setting.Help == "" || !slices.Contains(Groups(), setting.Group) {
			t.Errorf("%s would be missing from the help", setting.Name)
		}
	}
}

func TestTheCommandKeepsTheUsersWords(t *testing.T) {
	s, err := given("fill-rate 97%", "lead-time 10 working days", "where a=1", "where b!=2", "demand it's.csv")
	const want = `restock plan --demand 'it'\''s.csv' --where a=1 --where 'b!=2' --lead-time '10 working days' ` +
		"--fill-rate 97%"
	if err != nil || s.Command() != want {
		t.Errorf("got %s and %v", s.Command(), err)
	}
}

func TestFiguresReachTheDefaultsAsValues(t *testing.T) {
	d, err := weeklyDefaults(t,
		"lead-time 10 working days", "holding 0.10", "shortage 3", "fill-rate 99.9%", "lost-sales true", "seed 7")
	if err != nil {
		t.Fatal(err)
	}
	if m := d.Model; m.LeadTime.Value != 2 || m.Costs.Holding != 0.1 || m.Costs.Shortage != 3 || !m.Rules.LostSales {
		t.Errorf("the model is %+v", m)
	}
	if d.FillRate != 0.999 || d.Constraints != nil {
		t.Errorf("the fill rate is %v, beside %q", d.FillRate, d.Constraints)
	}
	const shown = "rules: {unmet: lost}\nconstraints: [fill_rate >= 0.999]\nlead_time: 2\n" +
		"costs: {holding: 0.10, shortage: 3}\nrun: {seed: 7}\n"
	if d.YAML() != shown {
		t.Errorf("people are shown\n%s", d.YAML())
	}
	portable, err := scenario.ParseDefaults("a worker", d.Portable(), calendar.Week)
	if m := portable.Model; err != nil || m.Seed != 7 || m.Costs.Holding != 0 || portable.Constraints != nil {
		t.Errorf("workers are given\n%s%v", d.Portable(), err)
	}
}

func TestASettingCountsBeforeTheScenarioAndAChangeBeforeBoth(t *testing.T) {
	path := filepath.Join(t.TempDir(), "defaults.yaml")
	text := "constants: {rate: 4}\ncosts: {holding: 1, order: 1, backorder: 1}\nconstraints: [fill_rate >= 0.5]"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	d, err := weeklyDefaults(t, "set costs.order=3", "set constraints=[fill_rate >= 0.8]", "scenario "+path,
		"holding rate / 2", "order-cost 2", "fill-rate 0.9", "lead-time {distribution: poisson, mean: 5}")
	if err != nil {
		t.Fatal(err)
	}
	if m := d.Model; m.Costs.Backorder != 1 || m.Costs.Holding != 2 || m.Costs.Order != 3 || m.LeadTime.Mean != 5 {
		t.Errorf("the model is %+v", m)
	}
	if d.FillRate != 0 || !slices.Equal(d.Constraints, []string{"fill_rate >= 0.8"}) {
		t.Errorf("the fill rate is %v, beside %q", d.FillRate, d.Constraints)
	}
}

func TestAWrongValueIsRefusedUnderItsName(t *testing.T) {
	for entry, want := range map[string]string{
		"fill-rate 0":       `--fill-rate: is "0"; it must be a share`,
		"holdout 1.5":       `--holdout: is "1.5"; it must be a whole number`,
		"lead-time 3 moons": `--lead-time: "3 moons" has the unit`,
		"lead-time -1":      "--lead-time: lead_time is -1",
		"holding NaN":       `--holding: costs.holding is "NaN"; it must be a finite number`,
		"holding 25%": "--holding: is the cost of a unit for a week; " +
			"for a share of the price a year, write --holding-rate 25%",
	} {
		if _, err := weeklyDefaults(t, entry); !fault.IsInput(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v", entry, err)
		}
	}
}
