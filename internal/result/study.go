package result

// A Study sets the formulas against repeated searches.
type Study struct {
	Note       string      `json:"note,omitempty"` // the file's own
	Best       *Simulation `json:"best"`           // of all that it simulated, apart from the published settings
	Heuristics []Heuristic `json:"heuristics"`
	Searches   []Searches  `json:"searches"`
	// The comparisons: among the searches' winners, among the heuristics, and among the published
	// settings that have a published cluster and among those that have none.
	Winners          *Comparison `json:"winners"`
	AmongHeuristics  *Comparison `json:"among_heuristics,omitempty"`
	AmongPublished   *Comparison `json:"among_published,omitempty"`
	AmongUnclustered *Comparison `json:"among_unclustered,omitempty"`
	Published        []Published `json:"published,omitempty"`
	ReplicationsUsed int         `json:"replications_used"`
	Notes            []string    `json:"notes"`
	Warnings         []string    `json:"warnings,omitempty"`
}

// Searches are the repeated searches of one policy.
type Searches struct {
	Policy    string        `json:"policy"`
	Results   []*Simulation `json:"results"`
	Objective Spread        `json:"objective"`
	Params    Named[Spread] `json:"params"`
	Figures   Named[Spread] `json:"figures"` // the optimizer's own, such as its convergence
	Winner    *Simulation   `json:"winner"`
	Selection Selection     `json:"selection"`
	Progress  [][]Point     `json:"-"`
}

// A Spread sums up a figure over the repeats.
type Spread struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
}

// Published is a setting from elsewhere as we simulate it, beside what was printed for it.
type Published struct {
	*Simulation
	PrintedCost    *float64           `json:"printed_cost,omitempty"`
	PrintedCluster int                `json:"printed_cluster,omitempty"`
	PrintedFigures map[string]float64 `json:"printed_figures,omitempty"`
	// PrintedSigns are the printed tests against other published settings, by their labels.
	PrintedSigns Named[Sign] `json:"printed_signs,omitempty"`
}
