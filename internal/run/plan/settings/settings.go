// Package settings owns what a user can say about a plan, as one typed value.
//
// Each setting is declared once, in Settings.All. The flags, their help and completion, the page's form and the command
// that the page offers to copy all come from there.
package settings

import (
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// Settings are all that decides a plan, apart from what its files hold. The zero value has nothing given.
type Settings struct {
	// The paths of the tables, each with one or more table.Sources. A relative one is found in Reading.Folder.
	Demand, Items, Stock, OpenOrders, Forecast, Orders string
	CustomerOrders, Kits, Events, Suppliers, Locations string
	Reading                                            reading.Options

	Today        Spelt[time.Time]
	MissingStock string // Zero, or else an item without a figure gets no order

	Drivers  string // columns of the demand, with commas between them
	Holidays Spelt[drivers.Country]

	// The defaults, for the items that have none of their own.
	LeadTime                                Spelt[LeadTime]
	Review                                  Spelt[calendar.Duration]
	HoldingRate                             Spelt[float64] // a share of the price, a year
	FillRate                                Spelt[float64]
	Holding, OrderCost, Backorder, Shortage Spelt[Cost]
	LostSales                               bool
	Scenario                                string // the path of a file with more of them
	Changes                                 scenario.Changes

	// The goals for the catalogue as a whole.
	OverallFillRate        Spelt[float64]
	Weight                 string // ByValue, or else service counts units
	StockLimit, SpendLimit Spelt[float64]

	Holdout Spelt[int] // the last periods, which only the backtest sees
}

// A Setting is one part of the Settings, under the name of its flag.
type Setting struct {
	Name  string `json:"name"`
	Value        // its type, and the way to its field
	Group Group  `json:"-"`
	Help  string `json:"help"` // the word in back quotes stands for the value

	// Title is what the page calls it. Settings with one title are one field, with a choice of their units. Of the
	// settings without a title, the page has only those that say how to read the files.
	Title  string `json:"title"`
	Unit   string `json:"unit"`   // what follows a figure, where {period} is that of the demand; or a choice's default
	Chosen string `json:"chosen"` // the words for a switch that is on
	Hint   string `json:"hint"`
	Unless string `json:"unless"` // the switch under which it has no use
}

// A Group is a heading under which settings are listed.
type Group string

// The groups.
const (
	Files    Group = "More files, and dates"
	Defaults Group = "Defaults, for the items that have none of their own"
	Overall  Group = "For all items together"
	Testing  Group = "Testing the plan"
	Search   Group = "Another policy or search"
	Reading  Group = "If a file is misread (Restock says how it has read each)"
)

// Groups returns the groups, in the order of the help.
func Groups() []Group { return []Group{Files, Defaults, Overall, Testing, Search, Reading} }

// All declares the settings, each bound to its field, in the order of the page's form and of a written command.
func (s *Settings) All() []Setting {
	return slices.Concat(s.files(), s.drivers(), s.options(), s.today(), s.defaults(), s.overall(), s.methods())
}

func (s *Settings) files() []Setting {
	options := s.Reading.Fields()
	fieldOf := func(value *string) reading.Field {
		return options[slices.IndexFunc(options, func(f reading.Field) bool { return f.Value == value })]
	}
	inStock, join := fieldOf(&s.Reading.InStock), fieldOf(&s.Reading.Join)
	return []Setting{
		{Name: "demand", Value: table(&s.Demand), Group: Files, Title: "Sales history",
			Help: "the sales: one `file` or several (CSV, workbook, Parquet), a folder or a database"},
		{Name: inStock.Name, Value: table(inStock.Value), Group: Reading, Title: "In-stock flags", Help: inStock.Usage},
		{Name: "items", Value: table(&s.Items), Group: Files, Title: "Item list",
			Help: "an item list: a `file` with prices, suppliers, lead times, packs, targets and more"},
		{Name: "stock", Value: table(&s.Stock), Group: Files, Title: "Stock today",
			Help: "a `file` with each item's stock on hand today, to say what to order"},
		{Name: "open-orders", Value: table(&s.OpenOrders), Group: Files, Title: "Open orders",
			Help: "a `file` of the orders on their way, with their due dates"},
		{Name: "customer-orders", Value: table(&s.CustomerOrders), Group: Files, Title: "Customers' orders",
			Help: "a `file` of the orders that customers have placed, with their due dates"},
		{Name: "suppliers", Value: table(&s.Suppliers), Group: Files, Title: "Suppliers",
			Help: "a `file` with each supplier's order cost, minimum, trucks, order days and closures"},
		{Name: "locations", Value: table(&s.Locations), Group: Files, Title: "Depots and shops",
			Help: "a `file` that says which location is supplied by which"},
		{Name: "kits", Value: table(&s.Kits), Group: Files, Title: "Kits",
			Help: "a `file` with the components of each kit, which are ordered in its place"},
		{Name: "events", Value: table(&s.Events), Group: Files, Title: "Promotions and events",
			Help: "a `file` of past and planned promotions, prices, events and closed days, by date"},
		{Name: "forecast", Value: table(&s.Forecast), Group: Files, Title: "Your own forecast",
			Help: "a `file` with your own forecast, in place of the built-in one"},
		{Name: "orders", Value: table(&s.Orders), Group: Files, Title: "Past purchase orders",
			Help: "a `file` of past purchase orders, for the lead times"},
		{Name: join.Name, Value: option(join), Group: Reading, Title: "Order headers for the sales", Help: join.Usage},
	}
}

func (s *Settings) drivers() []Setting {
	return []Setting{
		{Name: "drivers", Value: text(TextType, &s.Drivers), Group: Files, Title: "Columns known in advance",
			Help: "the `columns` of the sales that move demand and are known in advance, as in promo,price",
			Unit: "of the sales, such as promo,price"},
		{Name: "holidays", Value: spelt(TextType, &s.Holidays, drivers.ParseCountry), Group: Files,
			Help:  "the `country` whose public holidays move demand, such as GB or DE-BY",
			Title: "Public holidays", Unit: "a country's code, such as GB"},
	}
}

// options returns the readers' options, which package reading declares, since a scenario's history has them too.
func (s *Settings) options() (all []Setting) {
	for _, field := range s.Reading.Fields() {
		if !field.IsPath {
			all = append(all, Setting{Name: field.Name, Value: option(field), Group: Reading, Help: field.Usage})
		}
	}
	return all
}

// Zero is the choice by which an item that the stock table lacks has none.
const Zero = "zero"

func (s *Settings) today() []Setting {
	return []Setting{
		{Name: "today", Value: spelt(DateType, &s.Today, parseDate), Group: Files,
			Help:  "the `date` to order on, such as 2026-03-02; otherwise the day after the sales end",
			Title: "Order on", Hint: "Leave it empty for the day after the sales end."},
		{Name: "missing-stock", Value: choice(&s.MissingStock, Zero), Group: Files,
			Help:  "the `stock` of an item that the stock table lacks or leaves blank: zero; else it gets no order",
			Title: "An item without a stock figure", Unit: "gets no order"},
	}
}

func (s *Settings) defaults() []Setting {
	return []Setting{
		{Name: "lead-time", Value: spelt(DurationType, &s.LeadTime, parseLeadTime), Group: Defaults,
			Help:  "the default lead `time`: periods of the demand, or with a unit, as in \"10 working days\"",
			Title: "Lead time"},
		{Name: "review", Value: spelt(DurationType, &s.Review, parseDuration), Group: Defaults,
			Help:  "the default `time` between two orders of an item, such as \"7 days\"; otherwise one period",
			Title: "You order every"},
		{Name: "holding-rate", Value: share(&s.HoldingRate), Group: Defaults,
			Help:  "the default `share` of its price that a unit on hand costs in a year, such as 25%",
			Title: "Holding stock costs", Unit: "% of its price a year"},
		{Name: "holding", Value: cost(&s.Holding), Group: Defaults,
			Help:  "the default `cost` of a unit on hand for a period",
			Title: "Holding stock costs", Unit: "a unit, a {period}"},
		{Name: "order-cost", Value: cost(&s.OrderCost), Group: Defaults,
			Help:  "the default `cost` of placing an order",
			Title: "Placing an order costs", Unit: "for each item ordered"},
		{Name: "fill-rate", Value: share(&s.FillRate), Group: Defaults,
			Help:  "the default `share` of demand to serve at once, such as 98%",
			Title: "Service wanted", Unit: "% of demand served at once"},
		{Name: "lost-sales", Value: onOff(&s.LostSales), Group: Defaults,
			Help:  "customers do not wait: demand that is not served at once is lost",
			Title: "When stock runs out", Unit: "customers wait (backorders)", Chosen: "the sale is lost"},
		{Name: "backorder", Value: cost(&s.Backorder), Group: Defaults,
			Help:  "the default `cost` of a unit that a customer waits for, for a period",
			Title: "Running out costs", Unit: "a unit, a {period} late", Unless: "lost-sales"},
		{Name: "shortage", Value: cost(&s.Shortage), Group: Defaults,
			Help:  "the default `cost` of a unit that is not served at once",
			Title: "Running out costs", Unit: "a unit late or lost, once",
			Hint: "Give this, the service wanted, or both."},
		{Name: "scenario", Value: text(ScenarioType, &s.Scenario), Group: Defaults,
			Help: "a scenario `file` with the defaults for every item"},
		{Name: "set", Value: list(ChangeType, &s.Changes.Sets), Group: Defaults,
			Help: "change one value of the scenario, as `path=value`; may be repeated"},
	}
}

// ByValue is the weight by which service counts money.
const ByValue = "value"

func (s *Settings) overall() []Setting {
	return []Setting{
		{Name: "overall-fill-rate", Value: spelt(ShareType, &s.OverallFillRate, parseTarget), Group: Overall,
			Help: "the `share` of all demand to serve at once, at the least cost; an item's own target is then its " +
				"floor",
			Title: "Service wanted overall", Unit: "% of all demand served at once"},
		{Name: "weight", Value: choice(&s.Weight, ByValue, "units"), Group: Overall,
			Help:  "what that share `counts`: units, or their value",
			Title: "Overall service counts", Unit: "units, unless chosen"},
		{Name: "stock-limit", Value: spelt(NumberType, &s.StockLimit, parseMoney), Group: Overall,
			Help:  "the most that the mean stock may be worth, as a `value`",
			Title: "Stock may be worth", Unit: "at most"},
		{Name: "spend-limit", Value: spelt(NumberType, &s.SpendLimit, parseMoney), Group: Overall,
			Help:  "the most that today's orders may be worth, as a `value`",
			Title: "Today's orders may be worth", Unit: "at most"},
	}
}

func (s *Settings) methods() []Setting {
	return []Setting{
		{Name: "policy", Value: text(PoliciesType, &s.Changes.Policies), Group: Search,
			Help:  "the policies to search, as a `list` such as min-max,order-up-to; see restock plugin list",
			Title: "Policy", Unit: "levels that follow the forecast"},
		{Name: "optimizer", Value: text(OptimizerType, &s.Changes.Optimizer), Group: Search,
			Help: "the optimizer's `name`"},
		{Name: "selector", Value: text(SelectorType, &s.Changes.Selector), Group: Search,
			Help: "the selector's `name`, or none"},
		{Name: "budget", Value: text(TextType, &s.Changes.Budget), Group: Search,
			Help: "the `replications` for each search, with its selection"},
		{Name: "seed", Value: text(TextType, &s.Changes.Seed), Group: Search,
			Help: "the seed of the random numbers, a whole `number`"},
		{Name: "holdout", Value: spelt(NumberType, &s.Holdout, parseCount), Group: Testing,
			Help:  "plan without this `number` of last periods, then replay them",
			Title: "Test the plan", Unit: "{period}s at the end; 0 for no test"},
	}
}

// Where returns the settings that pass a test.
func (s *Settings) Where(passes func(Setting) bool) []Setting {
	return slices.DeleteFunc(s.All(), func(setting Setting) bool { return !passes(setting) })
}

// Set reads a value as a user writes it. A setting that repeats gains it, and "" takes any other back.
func (s Setting) Set(text string) error {
	if err := s.set(text); err != nil {
		return fault.At("--"+s.Name, "%v", err)
	}
	return nil
}

// Paths returns the files and folders that the settings name.
func (s *Settings) Paths() (paths []string) {
	for _, setting := range s.Where(Setting.IsPath) {
		for _, text := range setting.Texts() {
			_, path := reading.SplitKind(text)
			paths = append(paths, path)
		}
	}
	return paths
}

// Command returns the command that plans with these settings.
func (s *Settings) Command() string {
	args := []string{"plan"}
	for _, setting := range s.All() {
		for _, text := range setting.Texts() {
			args = append(args, "--"+setting.Name)
			if setting.Type != SwitchType {
				args = append(args, text)
			}
		}
	}
	return CommandLine(args)
}

// CommandLine returns the program's name and its arguments as a shell would take them, without the passwords of
// databases.
func CommandLine(args []string) string {
	words := []string{"restock"}
	for _, arg := range args {
		arg = database.WithoutPasswords(arg)
		if strings.ContainsAny(arg, " \t\n'\"\\$`&|;<>()[]{}*?#~!") || arg == "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
