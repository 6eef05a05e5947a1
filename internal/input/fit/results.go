package fit

import "github.com/restock-sim/restock/internal/result/fitted"

// These results are defined in the package fitted, so that showing them needs no reader.
type (
	Catalogue        = fitted.Catalogue
	Item             = fitted.Item
	Class            = fitted.Class
	Trend            = fitted.Trend
	Season           = fitted.Season
	Model            = fitted.Model
	LeadTime         = fitted.LeadTime
	SupplierLeadTime = fitted.SupplierLeadTime
	ItemLeadTime     = fitted.ItemLeadTime
	Basis            = fitted.Basis
)

// So are these constants.
const (
	FewestOrders = fitted.FewestOrders

	Smooth         = fitted.Smooth
	Erratic        = fitted.Erratic
	Intermittent   = fitted.Intermittent
	Lumpy          = fitted.Lumpy
	NoDemand       = fitted.NoDemand
	OwnOrders      = fitted.OwnOrders
	SupplierOrders = fitted.SupplierOrders
	AllOrders      = fitted.AllOrders
)
