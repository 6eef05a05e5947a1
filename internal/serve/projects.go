package serve

import (
	"context"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/run/project"
)

const mostRecent = 10

// recent returns the folders of the projects that were opened last, the latest first.
func (s *session) recent() []string {
	text, _ := os.ReadFile(s.RecentFile) // without the list there are none
	isGone := func(folder string) bool { return !filepath.IsAbs(folder) || !project.Exists(folder) }
	return slices.DeleteFunc(strings.Split(string(text), "\n"), isGone)
}

// remember puts a folder first among the recent ones. The list is a convenience, and a failure to write it no error.
func (s *session) remember(folder string) {
	if s.RecentFile == "" || os.MkdirAll(filepath.Dir(s.RecentFile), 0o755) != nil {
		return
	}
	others := slices.DeleteFunc(s.recent(), func(other string) bool { return other == folder })
	folders := append([]string{folder}, others[:min(len(others), mostRecent-1)]...)
	_ = atomicfile.WriteText(s.RecentFile, strings.Join(folders, "\n")+"\n")
}

// use makes a folder's project the open one, with some of its files as uploads.
func (s *session) use(ctx context.Context, folder string, uploads []string) error {
	p, err := project.Open(ctx, folder, zerolog.Nop())
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.opened = append(s.opened, p)
	if err := s.checkIdle(); err != nil {
		return err
	}
	if _, err := p.File(); err != nil {
		return err
	}
	s.desk = desk{p, uploads}
	if folder != s.scratch {
		s.remember(folder)
	}
	return nil
}

// open takes up a project where it was left: one with a plan is planned again, from its files as they now are.
func (s *session) open(ctx context.Context, folder string) error {
	if err := s.use(ctx, folder, nil); err != nil {
		return err
	}
	s.replacePlan(nil)
	ledger, err := s.current().Ledger(ctx)
	if err == nil && len(ledger.Runs) > 0 {
		_, err = s.startPlan(nil)
	}
	return err
}

// openRecent opens no folder but those that the user has opened or saved before.
func (s *session) openRecent(r *http.Request, asked struct{ Folder string }) (any, error) {
	if !slices.Contains(s.recent(), asked.Folder) {
		return nil, fault.At(asked.Folder, "is not among the recent projects; open it with `restock serve FOLDER`")
	}
	return nil, s.open(r.Context(), asked.Folder)
}

// saveProject moves the work into a new folder, of which the page chooses only the name.
func (s *session) saveProject(r *http.Request, asked struct{ Name string }) (any, error) {
	s.mutex.Lock()
	desk, err := s.desk, s.checkIdle()
	s.mutex.Unlock()
	switch {
	case err != nil:
		return nil, err
	case desk.Folder != s.scratch:
		return nil, fault.At(desk.Folder, "has all of this saved already")
	case s.Home == "":
		return nil, fault.Field("", "there is no home folder to save in; start with `restock serve FOLDER`")
	case !isPlainName(asked.Name):
		return nil, fault.Field("", "a project cannot be called %q; choose a name without a slash or a leading dot",
			asked.Name)
	}
	// An empty project has no file yet.
	if err := desk.Edit(r.Context(), func(*project.File) error { return nil }); err != nil {
		return nil, err
	}
	folder := filepath.Join(s.Home, asked.Name)
	if err := desk.CopyTo(r.Context(), folder); err != nil {
		return nil, err
	}
	return nil, s.use(r.Context(), folder, desk.uploads)
}
