package serve

import (
	"bytes"
	"io"
	"mime"
	"net/http"
	"path"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
)

// How the browser is to take a file.
const (
	toShow = "inline"
	toSave = "attachment"
)

// send sends a file only once it is whole, so that a failure is never saved under its name.
func send(w http.ResponseWriter, disposition, name string, write func(io.Writer) error) {
	var file bytes.Buffer
	if err := write(&file); err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Security-Policy", reportPolicy)
	w.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": name}))
	w.Header().Set("Content-Type", map[string]string{
		".html": "text/html; charset=utf-8", ".csv": "text/csv; charset=utf-8", ".svg": "image/svg+xml",
		".pdf": "application/pdf", ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	}[path.Ext(name)])
	_, _ = file.WriteTo(w)
}

// fileOfPlan returns the handler that sends the plan as it stands, as the file that the request names.
func (s *session) fileOfPlan(write func(io.Writer, *result.PlanOutput) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		v, err := s.view(r)
		if err != nil {
			refuse(w, err)
			return
		}
		send(w, toSave, path.Base(r.URL.Path), func(file io.Writer) error { return write(file, v.output) })
	}
}

func writeCurve(file io.Writer, output *result.PlanOutput) error {
	chart := report.ServiceCurve(output.Curve)
	if chart == nil {
		return fault.Field("", "the plan has no curve, since its items have no prices")
	}
	svg, err := chart.SVG()
	_, _ = io.WriteString(file, string(svg)) // it is in memory
	return err
}

func writeWorkbook(file io.Writer, output *result.PlanOutput) error {
	return planview.WriteWorkbook(file, output.Plan)
}

func writeReport(file io.Writer, output *result.PlanOutput) error {
	return report.Plan(output).Write(file)
}

// downloadOrder sends a document. In place of a PDF that would be misprinted, it leads to the page to print.
func (s *session) downloadOrder(w http.ResponseWriter, r *http.Request) {
	number, extension, _ := strings.Cut(r.PathValue("file"), ".")
	document, err := s.current().Document(r.Context(), number)
	write := func(file io.Writer) error { return document.Write(file, extension) }
	switch {
	case err != nil:
		refuse(w, err)
	case extension == "pdf" && document.CheckPDF() != nil:
		http.Redirect(w, r, "/orders/"+document.Number+".html", http.StatusSeeOther)
	case extension == "html":
		send(w, toShow, document.Number+".html", write)
	default:
		send(w, toSave, document.Number+"."+extension, write)
	}
}

// showReport sends that of the last scenario that ran.
func (s *session) showReport(w http.ResponseWriter, r *http.Request) {
	s.mutex.Lock()
	page := s.report
	s.mutex.Unlock()
	if page == nil {
		http.NotFound(w, r)
		return
	}
	send(w, toShow, "report.html", func(file io.Writer) error {
		_, err := file.Write(page)
		return err
	})
}
