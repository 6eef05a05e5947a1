package itemlist

import (
	"cmp"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Attributes are what a table says of an item besides its demand. What it leaves blank is nil or empty.
type Attributes struct {
	Price       *float64
	OrderCost   *float64
	Holding     *float64 // the cost of holding a unit for one HoldingPer, or for one period if that is unknown
	Backorder   *float64 // the cost of owing a unit for one BackorderPer, or for one period if that is unknown
	Shortage    *float64
	HoldingRate *float64 // a share of the price, a year

	HoldingPer, BackorderPer calendar.Period // from a header such as "holding cost a year"

	LeadTime     *calendar.Duration
	LeadTimeSD   *calendar.Duration
	ReviewPeriod *calendar.Duration
	ShelfLife    *calendar.Duration // from its arrival; 0, as an ERP writes it, means that it keeps

	MinOrder      *float64
	MinOrderValue *float64 // in money
	PackSize      *float64
	ServiceTarget *float64 // above 0 and below 1
	Supplier      string
	SupplierCode  string // what the supplier calls the item
	Description   string
	Category      string

	Volume, Weight *float64 // of a unit
	Discontinued   bool
	SellUntil      time.Time // the last day on which it is sold
	ReplacedBy     string

	// Today's stock, in units.
	OnHand   *float64 // may be negative
	OnOrder  *float64
	Backlog  *float64 // owed to customers
	Reserved *float64 // on hand, but sold already

	// A row of a stock table may have these, which settleStock takes in.
	available *float64
	expires   time.Time

	// The current settings.
	Policy        string // a policy's name, with (s,Q), min/max and the like translated
	ReorderPoint  *float64
	OrderQuantity *float64
	OrderUpTo     *float64

	SupplierTerms
	SuppliedBy string // only a table of locations says it

	Problem string // where and why a cell cannot be read, if so
}

// The roles that other code asks for.
const (
	PriceRole         = "price"
	minOrderRole      = "minimum order"
	minOrderValueRole = "minimum order value"
	onHandRole        = "on hand"
	onOrderRole       = "on order"
	reservedRole      = "reserved"
	backlogRole       = "backlog"
	availableRole     = "available"
	expiryRole        = "expiry date"
	leadTimeUnitRole  = "lead time unit"
	ReorderPointRole  = "reorder point"
	OrderUpToRole     = "order-up-to level"
)

// columns declares the column of each attribute, in the order in which a row's cells are read. The readers, Or and
// Meanings all come from it. A column is known by the lexicon's list "NAME headers", or else by its name.
func (a *Attributes) columns() []attribute {
	holding := []string{"holding", "holding rate"}
	levels := []string{ReorderPointRole, OrderUpToRole}
	return append([]attribute{
		column(PriceRole, &a.Price, cell.amount),
		column("order cost", &a.OrderCost, cell.amount),
		column("holding rate", &a.HoldingRate, cell.yearlyRate).timed().goingWith(holding...),
		column("holding", &a.Holding, cell.amount).per(&a.HoldingPer).orInPercent(&a.HoldingRate).goingWith(holding...),
		column("backorder", &a.Backorder, cell.amount).per(&a.BackorderPer),
		column("shortage", &a.Shortage, cell.amount),
		text(leadTimeUnitRole, new(string), cell.unitOfLeadTime),
		lengthOfTime("lead time", &a.LeadTime, cell.leadTime),
		lengthOfTime("lead time sd", &a.LeadTimeSD, cell.leadTimeSD).goingWith("lead time", "lead time sd"),
		lengthOfTime("review period", &a.ReviewPeriod, cell.duration),
		lengthOfTime("shelf life", &a.ShelfLife, cell.duration),
		column(minOrderValueRole, &a.MinOrderValue, cell.amount).orAsMoney(minOrderRole),
		column(minOrderRole, &a.MinOrder, cell.amount).inUnits(),
		column("pack size", &a.PackSize, cell.amount).unlessWords(),
		column("service target", &a.ServiceTarget, cell.serviceTarget).timed(),
		text("supplier item code", &a.SupplierCode, cell.copy),
		text("supplier", &a.Supplier, cell.copy),
		text("description", &a.Description, cell.copy),
		text("category", &a.Category, cell.copy),
		column("volume", &a.Volume, cell.size).onlyForTrucks(),
		column("weight", &a.Weight, cell.size).onlyForTrucks(),
		text("discontinued", &a.Discontinued, cell.isDiscontinued),
		date("sell until", &a.SellUntil),
		text("replaced by", &a.ReplacedBy, cell.copy),
	}, append(a.stockColumns(),
		text("policy", &a.Policy, cell.policy).goingWith(levels...),
		column(ReorderPointRole, &a.ReorderPoint, cell.number).goingWith(levels...),
		column("order quantity", &a.OrderQuantity, cell.amount).goingWith(levels...),
		column(OrderUpToRole, &a.OrderUpTo, cell.amount).goingWith(levels...),
	)...)
}

// stockColumns are those that any table of attributes can have, and a stock table too.
func (a *Attributes) stockColumns() []attribute {
	return []attribute{
		stockFigure(onHandRole, &a.OnHand, cell.number),
		stockFigure(onOrderRole, &a.OnOrder, cell.amount),
		stockFigure(backlogRole, &a.Backlog, cell.amount),
		stockFigure(reservedRole, &a.Reserved, cell.amount).unlessWords(),
	}
}

// Or returns the attributes with what they leave blank taken from others. Figures that belong together, such as a
// reorder point and its order quantity, come from one of the two.
func (a Attributes) Or(fallback Attributes) Attributes {
	own, others := a.columns(), fallback.columns()
	var given []string
	for _, column := range own {
		if column.field.isGiven() {
			given = append(given, column.role)
		}
	}
	for i, column := range own {
		if !slices.ContainsFunc(column.decidedBy, func(role string) bool { return slices.Contains(given, role) }) {
			column.take(others[i])
		}
	}
	a.Problem = cmp.Or(a.Problem, fallback.Problem)
	return a
}

// Meanings returns what a user can say that a column means, in a kind of table that may have attributes.
func Meanings(kind reading.Kind) (meanings []string) {
	if kind == reading.Items || kind == reading.Stock {
		meanings = reading.NamesOf(keyRoles())
	} else if kind == reading.Suppliers || kind == reading.Locations {
		meanings = []string{nameRole(kind).Name}
	} else if kind != reading.Demand {
		return nil
	}
	for _, column := range new(Attributes).columnsOf(kind) {
		meanings = append(meanings, column.role)
		if column.isDuration {
			meanings = append(meanings, column.role+" (days)", column.role+" (weeks)")
		}
	}
	return meanings
}

func (a *Attributes) columnsOf(kind reading.Kind) []attribute {
	if kind == reading.Stock {
		return append(a.stockColumns(),
			column(availableRole, &a.available, cell.number).inUnits().unless(holdsOnlyFlags),
			date(expiryRole, &a.expires))
	}
	if kind == reading.Suppliers {
		return append(a.SupplierTerms.columns(), a.columns()...)
	}
	if kind == reading.Locations {
		return append([]attribute{text(suppliedByRole, &a.SuppliedBy, cell.copy)}, a.columns()...)
	}
	return slices.DeleteFunc(a.columns(), func(c attribute) bool { return c.isForTrucks && kind == reading.Demand })
}
