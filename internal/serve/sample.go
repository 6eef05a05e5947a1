package serve

import (
	"embed"
	"net/http"
	"time"
)

// The sample is a made-up catalogue of a kitchen shop.
//
//go:embed sample
var sampleFiles embed.FS

func sampleName(kind string) string { return "sample-" + kind + ".csv" }

// loadSample stores the sample's files, and returns the form that plans them.
func (s *session) loadSample(*http.Request) (any, error) {
	filled := form{"holding-rate": "25%", "order-cost": "4", "fill-rate": "97%", "holdout": "8", "today": "2025-12-29"}
	for _, kind := range []string{"demand", "items", "stock", "open-orders"} {
		content, err := sampleFiles.Open("sample/" + kind + ".csv")
		if err != nil {
			return nil, err
		}
		filled[kind], err = s.store(sampleName(kind), content, time.Now())
		if err != nil {
			return nil, err
		}
	}
	return filled, nil
}
