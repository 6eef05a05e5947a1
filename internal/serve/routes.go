package serve

import (
	"embed"
	"encoding/json"
	"io"
	"io/fs"
	"net/http"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/report"
)

//go:embed page
var pageFiles embed.FS

func (s *session) routes() http.Handler {
	page, _ := fs.Sub(pageFiles, "page") // it fails only for a name that is not a path
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.Handle("GET /items.js", fixedText("text/javascript", report.ItemsScript))
	mux.Handle("GET /items.css", fixedText("text/css", report.ItemsStyle))

	mux.Handle("GET /api/setup", action(s.setup))
	mux.Handle("GET /api/state", action(s.state))
	mux.Handle("PUT /api/draft", withBody(s.keepDraft))
	mux.Handle("PUT /api/files", action(s.upload))
	mux.Handle("POST /api/add", withBody(s.addFiles))
	mux.Handle("POST /api/save", withBody(s.saveProject))
	mux.Handle("POST /api/open", withBody(s.openRecent))
	mux.Handle("POST /api/sample", action(s.loadSample))
	mux.Handle("POST /api/read", action(s.readTables))
	mux.Handle("POST /api/cancel", action(s.cancelJob))

	mux.Handle("POST /api/plan", action(s.startPlan))
	mux.Handle("GET /api/plan", action(s.showPlan))
	mux.Handle("POST /api/item", withBody(s.showItem))
	mux.Handle("GET /api/items", action(s.showItems))
	mux.Handle("PUT /api/kept", withBody(s.keepItem))
	mux.Handle("PUT /api/override", withBody(s.override))
	mux.Handle("GET /api/orders", action(s.listOrders))
	mux.Handle("POST /api/orders", withBody(s.placeOrder))
	mux.Handle("PUT /api/orders", withBody(s.changeOrder))
	mux.HandleFunc("GET /orders/{file}", s.downloadOrder)
	mux.HandleFunc("GET /curve.svg", s.fileOfPlan(writeCurve))
	mux.HandleFunc("GET /plan.xlsx", s.fileOfPlan(writeWorkbook))
	mux.HandleFunc("GET /plan.html", s.fileOfPlan(writeReport))

	mux.Handle("POST /api/check", action(s.checkScenario))
	mux.Handle("POST /api/simulate", s.startScenario("simulate", s.Simulate, scenarioDraft.toSimulate))
	mux.Handle("POST /api/optimize", s.startScenario("optimize", s.Optimize, scenarioDraft.toOptimize))
	mux.HandleFunc("GET /report.html", s.showReport)
	return mux
}

func fixedText(mediaType, text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		_, _ = io.WriteString(w, text)
	}
}

// An action answers a request with a value, which is sent as JSON, or with an error, which is sent as text.
type action func(*http.Request) (any, error)

func (act action) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	value, err := act(r)
	if err != nil {
		refuse(w, err)
		return
	}
	text, err := json.Marshal(value)
	if err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(text) // it fails only if the browser has gone
}

func refuse(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	if fault.IsInput(err) {
		status = http.StatusBadRequest
	}
	http.Error(w, err.Error(), status)
}

// maxRequestBytes bounds every request but an upload. It is far more than a form and a scenario come to.
const maxRequestBytes = 4 << 20

// withBody returns an action that is given the request's JSON.
func withBody[Body any](act func(*http.Request, Body) (any, error)) action {
	return func(r *http.Request) (any, error) {
		var body Body
		if err := json.NewDecoder(http.MaxBytesReader(nil, r.Body, maxRequestBytes)).Decode(&body); err != nil {
			return nil, fault.Field("", "the request cannot be read: %v", err)
		}
		return act(r, body)
	}
}
