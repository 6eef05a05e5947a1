package result

// A Review sets a project's plan against that of an earlier day.
type Review struct {
	Since string `json:"since"`
	// The earlier forecast and the sales, over the periods that have ended since. Missed sums each item's error.
	Periods  int     `json:"periods"`
	Forecast float64 `json:"forecast"`
	Sold     float64 `json:"sold"`
	Missed   float64 `json:"missed"`
	// Of the items that were expected to sell, those that have nothing free today, and those of which it was foreseen.
	Selling    int     `json:"selling"`
	OutOfStock int     `json:"out_of_stock"`
	Foreseen   int     `json:"foreseen"`
	Owed       float64 `json:"owed"`

	Settings []SettingChange `json:"settings,omitempty"`
	Changes  []ItemChange    `json:"changes,omitempty"` // the largest in value first
}

// A SettingChange is a setting that differs between two plans. A value that is not given is empty.
type SettingChange struct {
	Name   string `json:"name"`
	Before string `json:"before"`
	Now    string `json:"now"`
}

// An ItemChange is an item about which something unusual has happened between two plans.
type ItemChange struct {
	Item        string   `json:"item"`
	Description string   `json:"description,omitempty"`
	OrderBefore float64  `json:"order_before"`
	OrderNow    float64  `json:"order_now"`
	Why         []string `json:"why"`
}
