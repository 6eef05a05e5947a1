package itemlist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// Attributes are what a table says of an item besides its demand. What it leaves blank is nil or empty.
type Attributes struct {
	Price       *float64
	OrderCost   *float64
	Holding     *float64 // a unit a period, or a HoldingPer if that is known
	Backorder   *float64 // a unit a period, or a BackorderPer if that is known
	Shortage    *float64
	HoldingRate *float64 // a share of the price, a year

	HoldingPer, BackorderPer calendar.Period // from a header such as "holding cost a year"

	LeadTime     *calendar.Duration
	LeadTimeSD   *calendar.Duration
	ReviewPeriod *calendar.Duration

	MinOrder      *float64
	PackSize      *float64
	ServiceTarget *float64 // above 0 and below 1
	Supplier      string
	Description   string
	OnHand        *float64

	// The current settings.
	Policy        string // a policy's name, with (s,Q), min/max and the like translated
	ReorderPoint  *float64
	OrderQuantity *float64
	OrderUpTo     *float64

	Problem string // where and why a cell cannot be read, if so
}

// An attribute is a kind of column. Its names are separated by commas, and are matched without the words
// for a unit of time.
type attribute struct {
	role, names string
	read        func(a *Attributes, c attributeCell) (complaint string)
}

func attributes() []attribute {
	return []attribute{
		{"price", "unit cost,cost unit,cost price,purchase price,standard cost,std cost,item cost,custo unitario,preco custo,preco compra,custo medio," +
			"cost,custo,price,unit price,price unit,item price,unit value,preco,preco unitario,valor unitario,sell price,selling price,sales price",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.Price) }},
		{"order cost", "order cost,ordering cost,cost order,setup cost,fixed cost,fixed order cost,order,custo pedido,custo encomenda",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.OrderCost) }},
		{"holding rate", "holding rate,carrying rate,holding cost rate,carrying cost rate,holding pct,holding percent,taxa manutencao,taxa posse,taxa armazenagem,taxa estocagem,taxa carregamento",
			func(a *Attributes, c attributeCell) string { return c.holdingRate(a) }},
		{"holding", "holding,holding cost,holding cost unit,unit holding cost,carrying cost,storage cost,custo manutencao,custo armazenagem,custo posse,custo estocagem",
			func(a *Attributes, c attributeCell) string {
				if c.percent || strings.Contains(c.text, "%") {
					return c.holdingRate(a)
				}
				a.HoldingPer = c.unit
				return c.amount(&a.Holding)
			}},
		{"backorder", "backorder,backorder cost,backorder cost unit,backlog cost,backorder penalty,custo atraso",
			func(a *Attributes, c attributeCell) string { a.BackorderPer = c.unit; return c.amount(&a.Backorder) }},
		{"shortage", "shortage,shortage cost,shortage cost unit,stockout cost,lost sale cost,lost sales cost,penalty,penalty cost,custo falta,custo ruptura",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.Shortage) }},
		{"lead time unit", "lead time unit,lead time units,lt unit,lead time uom,time unit,unidade prazo,unidade lead time,unidade tempo",
			func(_ *Attributes, c attributeCell) string { *c.leadUnit = c.text; return "" }},
		{"lead time", "lead time,lead time hours,prazo horas,lt,lead time mean,mean lead time,avg lead time,average lead time,supplier lead time,lead,delivery time,replenishment time," +
			"prazo,prazo entrega,tempo entrega,tempo reposicao,tempo ressuprimento,prazo reposicao",
			func(a *Attributes, c attributeCell) string {
				*c.leadUnit = c.unitOr(*c.leadUnit)
				return c.duration(&a.LeadTime, *c.leadUnit)
			}},
		{"lead time sd", "lead time sd,lt sd,sd lead time,lead time std,lead time stdev,lead time std dev,lead time standard deviation,lead time deviation," +
			"desvio prazo,desvio padrao prazo,desvio prazo entrega,desvio lead time,desvio padrao lead time",
			func(a *Attributes, c attributeCell) string {
				return c.duration(&a.LeadTimeSD, *c.leadUnit)
			}},
		{"review period", "review period,review,review interval,review time,review cycle,order cycle,periodo revisao,intervalo revisao,revisao",
			func(a *Attributes, c attributeCell) string { return c.duration(&a.ReviewPeriod, "") }},
		{"minimum order", "min order,minimum order,moq,min order quantity,minimum order quantity,min order qty,minimum order qty,pedido minimo,lote minimo,quantidade minima,compra minima",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.MinOrder) }},
		{"pack size", "pack size,pack,pack qty,pack quantity,case size,case pack,case qty,units pack,units case,order multiple,multiple,multiplo,multiplo compra,embalagem,tamanho embalagem",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.PackSize) }},
		{"service target", "service target,service level,service,target service,target service level,service level target,fill rate,target fill rate,fill rate target,nivel servico,meta servico",
			func(a *Attributes, c attributeCell) string { return c.serviceTarget(a) }},
		{"supplier", reading.SupplierNames, func(a *Attributes, c attributeCell) string { a.Supplier = strings.Clone(c.text); return "" }},
		{"description", reading.DescriptionNames, func(a *Attributes, c attributeCell) string { a.Description = strings.Clone(c.text); return "" }},
		{"on hand", reading.OnHandNames, func(a *Attributes, c attributeCell) string { return c.number(&a.OnHand) }},
		{"policy", "policy,politica", func(a *Attributes, c attributeCell) string { a.Policy = policyNamed(c.text); return "" }},
		{"reorder point", "reorder point,reorder level,rop,min,minimum,min stock,minimum stock,min level,ponto pedido,ponto reposicao,ponto encomenda,estoque minimo,minimo",
			func(a *Attributes, c attributeCell) string { return c.number(&a.ReorderPoint) }},
		{"order quantity", "order quantity,order qty,reorder quantity,reorder qty,lot size,eoq,lote,lote compra,tamanho lote,quantidade pedido",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.OrderQuantity) }},
		{"order-up-to level", "order up to,order up to level,max,maximum,max stock,maximum stock,max level,base stock,estoque maximo,maximo",
			func(a *Attributes, c attributeCell) string { return c.amount(&a.OrderUpTo) }},
	}
}

func policyNamed(text string) string {
	switch strings.Join(reading.Words(text), "") {
	case "sq", "rq", "rop", "reorderpoint", "pontopedido":
		return "reorder-point"
	case "rs", "basestock", "orderupto", "periodic", "revisaoperiodica":
		return "order-up-to"
	case "rss", "ss", "minmax", "minimomaximo":
		return "min-max"
	}
	return strings.ToLower(text)
}

// A Column is a column that holds an attribute, with what its header says of the unit.
type Column struct {
	attribute
	column  int
	unit    calendar.Period
	working bool // its days are working days
	timed   bool // it spells out a unit of time; a letter, as in "order quantity (Q)", may be a symbol
	inHours bool
	percent bool
	numbers table.Numbers
}

const (
	hourWords = "h,hr,hrs,hour,hours,hora,horas"
	// timedRoles are the attributes that may have a unit of time in their header.
	timedRoles = "lead time,lead time sd,review period,holding rate,holding,backorder,service target"
)

// FindColumns claims the free columns that hold attributes.
func FindColumns(r *reading.Reader) ([]Column, error) {
	candidates := attributeCandidates(r)
	var found []Column
	for _, kind := range attributes() {
		for name := range strings.SplitSeq(strings.ReplaceAll(kind.names, " ", ""), ",") {
			// "Max (weeks)" is not a level of stock, nor is "annual cost" a price.
			at := slices.IndexFunc(candidates[name], func(c Column) bool {
				return r.Roles[c.column] == "" && (!c.timed || reading.IsOneOf(kind.role, timedRoles))
			})
			if at < 0 || name == "order" && r.Account.Layout != reading.ItemsLayout {
				continue
			}
			c := candidates[name][at]
			var err error
			if c.attribute = kind; !reading.IsOneOf(kind.role, "supplier,description,policy") {
				if c.numbers, err = r.Numbers([]int{c.column}, r.Options.Decimal); err != nil {
					return nil, err
				}
			}
			r.Assign(kind.role, c.column)
			found = append(found, c)
			break
		}
	}
	return found, nil
}

// attributeCandidates returns the free columns by their headers, without the words for a unit.
func attributeCandidates(r *reading.Reader) map[string][]Column {
	candidates := map[string][]Column{}
	for _, column := range r.Unassigned() {
		c, header := Column{column: column}, r.Header[column]
		for _, word := range reading.Words(header) {
			if unit := calendar.PeriodNamed(word); unit != calendar.Unknown {
				c.unit, c.timed = unit, c.timed || len(word) > 1
			}
			c.inHours = c.inHours || reading.IsOneOf(word, hourWords)
			c.working = c.working || reading.IsOneOf(word, "working,business,uteis")
			c.percent = c.percent || reading.IsOneOf(word, "pct,percent") || strings.Contains(header, "%")
		}
		name := strings.Join(slices.DeleteFunc(reading.Words(reading.WithoutBrackets(header)), func(word string) bool {
			return calendar.PeriodNamed(word) != calendar.Unknown || reading.IsOneOf(word, "current,atual,in,em,a,ao,working,business,uteis,calendar,periods,usd,eur,brl,gbp")
		}), "")
		if reading.IsOneOf(name, "unit,units,uom,unidade") && slices.ContainsFunc(r.Sample(column), func(cell string) bool { return len(cell) > 2 && calendar.PeriodNamed(cell) != calendar.Unknown }) {
			name = "leadtimeunit"
		}
		for _, key := range []string{name, strings.TrimSuffix(name, "period"), strings.TrimSuffix(name, "pct")} {
			candidates[key] = append(candidates[key], c)
		}
	}
	return candidates
}

// ReadAttributes reads the attributes in a row.
func ReadAttributes(r *reading.Reader, columns []Column, row int) (a Attributes) {
	leadUnit := ""
	for _, c := range columns {
		text := r.Cell(row, c.column)
		if table.IsBlank(text) {
			continue
		}
		if complaint := c.read(&a, attributeCell{c, text, &leadUnit}); complaint != "" && a.Problem == "" {
			a.Problem = fmt.Sprintf("%s: %q in column %q %s", r.Place(row), reading.Excerpt(text), r.Header[c.column], complaint)
		}
	}
	if a.LeadTime != nil && a.LeadTime.Unit == calendar.Unknown && leadUnit == "" {
		r.Notef(`a lead time without a unit counts periods of the demand; a header such as "lead time (days)" gives the unit`)
	}
	return a
}
