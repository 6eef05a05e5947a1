package serve

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/tabletest"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/run/experiment"
)

type testServer struct {
	*testing.T
	link   *url.URL
	folder string // that holds the folder of the uploads
	home   string
	stop   func()
}

func startServer(t *testing.T, simulate func(context.Context) error) *testServer {
	t.Helper()
	s := &testServer{T: t, folder: t.TempDir(), home: t.TempDir()}
	t.Setenv("TMPDIR", s.folder)
	ctx, cancel := context.WithCancel(t.Context())
	links := make(chan string, 1)
	var running sync.WaitGroup
	running.Go(func() {
		defer close(links)
		config := Config{Ready: func(link, _ string) { links <- link }}
		config.Home, config.RecentFile = s.home, filepath.Join(s.home, "recent")
		config.Simulate = func(ctx context.Context, _ *scenario.Scenario, _ experiment.Progress) (*report.Page, error) {
			return nil, simulate(ctx)
		}
		config.Scenario = "{demand: 1, lead_time: 1, costs: {holding: 1}}"
		if err := Run(ctx, config); err != nil {
			t.Error(err)
		}
	})
	s.stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(s.stop)
	s.link, _ = url.Parse(<-links)
	return s
}

// request returns one that has the cookie.
func (s *testServer) request(method, path, body string) *http.Request {
	r, _ := http.NewRequest(method, "http://"+s.link.Host+path, strings.NewReader(body))
	r.AddCookie(&http.Cookie{Name: "restock-" + s.link.Port(), Value: s.link.Query().Get("token")})
	return r
}

type reply struct {
	status int
	header http.Header
	text   string
}

func (s *testServer) send(r *http.Request) reply {
	s.Helper()
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		s.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text, _ := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(text)}
}

// want makes a request, and checks the status and a part of the answer.
func (s *testServer) want(status int, part, method, path, body string) {
	s.Helper()
	if got := s.send(s.request(method, path, body)); got.status != status || !strings.Contains(got.text, part) {
		s.Errorf("%s %s: got %d %q, want %d with %q", method, path, got.status, got.text, status, part)
	}
}

func (s *testServer) keep(typed draft) {
	s.Helper()
	text, _ := json.Marshal(typed)
	s.want(http.StatusOK, "", "PUT", "/api/draft", string(text))
}

func (s *testServer) endedJob() job {
	s.Helper()
	for ; ; time.Sleep(time.Millisecond) {
		var state struct{ Job job }
		if err := json.Unmarshal([]byte(s.send(s.request("GET", "/api/state", "")).text), &state); err != nil {
			s.Fatal(err)
		}
		if !state.Job.IsRunning {
			return state.Job
		}
	}
}

func TestTheLinkIsOnLoopbackAndGivesTheCookie(t *testing.T) {
	var tokens []string
	for range 2 {
		s := startServer(t, nil)
		r, _ := http.NewRequest("GET", s.link.String(), nil)
		got := s.send(r)
		cookie, err := http.ParseSetCookie(got.header.Get("Set-Cookie"))
		if err != nil || !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode {
			t.Fatalf("the cookie is %v: %v", cookie, err)
		}
		tokens = append(tokens, cookie.Value)
		policy := got.header.Get("Content-Security-Policy")
		if s.link.Hostname() != "127.0.0.1" || !strings.HasPrefix(policy, "default-src 'self';") {
			t.Errorf("%s gives %d, under the policy %q", s.link, got.status, policy)
		}
		s.stop()
	}
	if tokens[0] == tokens[1] {
		t.Errorf("two servers have the token %s", tokens[0])
	}
}

func TestOnlyThePageItselfIsAnswered(t *testing.T) {
	s := startServer(t, nil)
	for name, change := range map[string]func(*http.Request){
		"no cookie":      func(r *http.Request) { r.Header.Del("Cookie") },
		"a wrong cookie": func(r *http.Request) { r.Header.Set("Cookie", "restock-"+s.link.Port()+"=wrong") },
		"a wrong token": func(r *http.Request) {
			r.Header.Del("Cookie")
			r.URL.RawQuery = "token=wrong"
		},
		"a foreign host, even with the token": func(r *http.Request) {
			r.Host = "shop.example:" + s.link.Port()
			r.URL.RawQuery = s.link.RawQuery
		},
		"a foreign origin":       func(r *http.Request) { r.Header.Set("Origin", "http://shop.example") },
		"another port's origin":  func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:1") },
		"another port's request": func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "same-site") },
	} {
		for _, route := range []string{"GET /", "GET /main.js", "GET /api/orders", "POST /api/sample"} {
			method, path, _ := strings.Cut(route, " ")
			s.want(http.StatusOK, "", method, path, "")
			r := s.request(method, path, "")
			change(r)
			if got := s.send(r); got.status != http.StatusForbidden {
				t.Errorf("%s with %s: got %d", route, name, got.status)
			}
		}
	}
}

func TestUploadsStayInTheirFolderAndGoWithIt(t *testing.T) {
	s := startServer(t, nil)
	for _, name := range []string{
		"", ".", "..", "../a.csv", `..\a.csv`, filepath.Join(s.folder, "a.csv"), "a\n.csv", strings.Repeat("a", 300),
		"restock.yaml", "Restock.db-journal", ".bashrc",
	} {
		s.want(http.StatusBadRequest, "rename it", "PUT", "/api/files?name="+url.QueryEscape(name), "text")
	}
	s.want(http.StatusOK, "", "PUT", "/api/files?name=a.csv", "text")
	s.want(http.StatusNotFound, "", "GET", "/a.csv", "")
	if stored, _ := filepath.Glob(filepath.Join(s.folder, "*", "*.csv")); len(stored) != 1 {
		t.Errorf("the files are %q", stored)
	}
	s.stop()
	if left, _ := os.ReadDir(s.folder); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

func TestUploadsHaveLimits(t *testing.T) {
	s := startServer(t, nil)
	huge := s.request("PUT", "/api/files?name=huge.csv", "never sent")
	huge.ContentLength = table.MaxFileBytes + 1
	huge.Header.Set("Expect", "100-continue")
	if got := s.send(huge); !strings.Contains(got.text, "larger than 1 GiB") {
		t.Errorf("got %+v", got)
	}
	for i := range maxUploads {
		s.want(http.StatusOK, "", "PUT", "/api/files?name=a"+strconv.Itoa(i), "")
	}
	s.want(http.StatusBadRequest, "400 files", "PUT", "/api/files?name=b", "")
}

func TestNoFileIsReadButAnUpload(t *testing.T) {
	const sales = "week,a\n2024-01-01,3\n2024-01-08,4\n"
	s := startServer(t, nil)
	outside := filepath.Join(s.folder, "outside.csv")
	if err := os.WriteFile(outside, []byte(sales), 0o600); err != nil {
		t.Fatal(err)
	}
	s.want(http.StatusOK, "", "PUT", "/api/files?name=sales.csv", sales)

	const costs = "costs: {holding: 1, backorder: 9}\n"
	s.keep(draft{Scenario: &scenarioDraft{Text: costs + "demand: {history: sales.csv}\nlead_time: 1"}})
	s.want(http.StatusOK, "null", "POST", "/api/check", "")
	for _, text := range []string{
		"demand: {history: " + outside + "}\nlead_time: 1",
		"demand: {history: ../outside.csv}\nlead_time: 1",
		"demand: {history: .}\nlead_time: 1",
		"demand: {history: sales.csv, in_stock: ../outside.csv}\nlead_time: 1",
		"lead_time: {history: ../outside.csv}\ndemand: 1",
	} {
		s.keep(draft{Scenario: &scenarioDraft{Text: costs + text}})
		s.want(http.StatusOK, "", "POST", "/api/simulate", "")
		if p := s.endedJob().Problem; p == nil || p.Line != 2 || !strings.Contains(p.Text, "has not been uploaded") {
			t.Errorf("%s: got %+v", text, p)
		}
	}

	for flag, value := range map[string]string{
		"demand": outside, "in-stock": "../outside.csv", "lead-time": "{history: ../outside.csv}",
	} {
		s.refuses(form{flag: value}, "outside.csv")
	}
	s.keep(draft{Form: form{"demand": "sales.csv", "scenario": outside, "out": outside, "set": "a=b",
		"database": outside}})
	files, _ := filepath.Glob(filepath.Join(s.folder, "*", "restock.yaml"))
	if text, _ := os.ReadFile(files[0]); !strings.HasSuffix(string(text), "\n\ndemand: sales.csv\n") {
		t.Errorf("the project's file is\n%s", text)
	}
	s.want(http.StatusBadRequest, "has not been uploaded", "POST", "/api/add", `{"names": ["../outside.csv"]}`)
}

func (s *testServer) refuses(typed form, part string) {
	s.Helper()
	text, _ := json.Marshal(draft{Form: typed})
	s.want(http.StatusBadRequest, part, "PUT", "/api/draft", string(text))
}

func TestThePageSavesAndOpensOnlyItsOwnProjects(t *testing.T) {
	s := startServer(t, nil)
	for _, upload := range [][2]string{{"one", `"a.csv"`}, {"two", `"a (2).csv"`}, {"one", `"a.csv"`}} {
		s.want(http.StatusOK, upload[1], "PUT", "/api/files?name=a.csv", upload[0])
	}
	for _, name := range []string{"", "..", "../shop", s.folder} {
		s.want(http.StatusBadRequest, "cannot be called", "POST", "/api/save", `{"name": `+strconv.Quote(name)+`}`)
	}
	s.want(http.StatusBadRequest, "not among", "POST", "/api/open", `{"folder": `+strconv.Quote(s.folder)+`}`)
	s.want(http.StatusOK, "", "POST", "/api/save", `{"name": "shop"}`)
	saved := filepath.Join(s.home, "shop")
	s.want(http.StatusOK, "", "POST", "/api/open", `{"folder": `+strconv.Quote(saved)+`}`)
	s.want(http.StatusBadRequest, "there is no order", "GET", "/orders/restock.yaml", "")
	s.stop()
	if text, err := os.ReadFile(filepath.Join(saved, "a (2).csv")); string(text) != "two" {
		t.Errorf("the saved file has %q: %v", text, err)
	}
}

func TestNoDatabaseIsReadButAnUpload(t *testing.T) {
	const lines = `CREATE TABLE t (date, quantity); INSERT INTO t VALUES ('2024-01-01', 3), ('2024-01-02', 4)`
	s := startServer(t, nil)
	outside := tabletest.SQLite(t, lines)
	content, _ := os.ReadFile(outside)
	s.want(http.StatusOK, "", "PUT", "/api/files?name=shop.db", string(content))
	for query, want := range map[string]string{
		"":                `"value":"SELECT * FROM t"`,
		"SELECT * FROM t": `"cells":["3","4"]`,
		"ATTACH '" + outside + "' AS o; SELECT * FROM o.t": "can only read",
	} {
		s.keep(draft{Form: form{"demand": "shop.db", "query": query}})
		s.want(http.StatusOK, want, "POST", "/api/read", "")
	}
	server := "postgres:///shop?host=" + t.TempDir()
	for _, source := range []string{server, outside, "shop.db\n" + outside} {
		s.refuses(form{"demand": source, "query": "SELECT * FROM t"}, "has not been uploaded")
		history, _ := json.Marshal(strings.Split(source, "\n"))
		text := "{lead_time: 1, costs: {holding: 1}, demand: {query: SELECT * FROM t, history: " +
			string(history) + "}}"
		s.keep(draft{Scenario: &scenarioDraft{Text: text}})
		s.want(http.StatusOK, "has not been uploaded", "POST", "/api/check", "")
	}
}

func TestTheServerStaysInItsWorkingDirectory(t *testing.T) {
	before, _ := os.Getwd()
	s := startServer(t, nil)
	s.want(http.StatusOK, "", "PUT", "/api/files?name=sales.csv", "week,a\n2024-01-01,3\n2024-01-08,4\n")
	s.keep(draft{Form: form{"demand": "sales.csv", "fill-rate": "only a plan minds this"}})
	s.want(http.StatusOK, `"path":"sales.csv"`, "POST", "/api/read", "")
	if after, _ := os.Getwd(); after != before {
		t.Errorf("it has moved from %s to %s", before, after)
	}
}

func TestAJobCanBeCancelled(t *testing.T) {
	s := startServer(t, func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	})
	s.want(http.StatusOK, "", "POST", "/api/simulate", "")
	s.want(http.StatusBadRequest, "still running", "POST", "/api/plan", "")
	s.want(http.StatusOK, "", "POST", "/api/cancel", "")
	if ended := s.endedJob(); !ended.Cancelled || ended.Problem != nil {
		t.Errorf("got %+v", ended)
	}
	s.want(http.StatusOK, "", "POST", "/api/simulate", "") // the end of the server must stop this one
}

func TestAPanicDoesNotEndTheServer(t *testing.T) {
	s := startServer(t, func(context.Context) error { panic("out of range") })
	s.want(http.StatusOK, "", "POST", "/api/simulate", "")
	if p := s.endedJob().Problem; p == nil || !strings.Contains(p.Text, "out of range") {
		t.Errorf("got %+v", p)
	}
}
