package parquetfile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/restock-sim/restock/internal/input/typed"
)

// A converter gives the cell of a value that is not null.
type converter func(parquet.Value) typed.Cell

const secondsADay = 24 * 60 * 60

// converterOf returns the converter of a type, and whether its days depend on the time zone.
func converterOf(of parquet.Type, zone *time.Location) (_ converter, isZoned bool) {
	var logical format.LogicalTypeValue
	if annotation := of.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return func(v parquet.Value) typed.Cell { return typed.Moment(time.Unix(whole(v)*secondsADay, 0).UTC()) }, false
	case *format.TimestampType:
		if !logical.IsAdjustedToUTC {
			zone = time.UTC
		}
		return func(v parquet.Value) typed.Cell {
			return typed.Moment(instant(v, logical.Unit).In(zone))
		}, logical.IsAdjustedToUTC
	case *format.TimeType:
		return func(v parquet.Value) typed.Cell {
			return typed.Cell{Text: instant(v, logical.Unit).Format(time.TimeOnly)}
		}, false
	case *format.DecimalType:
		return decimals(int(logical.Scale)), false
	case *format.IntType:
		if !logical.IsSigned {
			return unsigned, false
		}
	case *format.UUIDType:
		return func(v parquet.Value) typed.Cell {
			id := v.ByteArray()
			return typed.Cell{Text: fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])}
		}, false
	case *format.NullType:
		return func(parquet.Value) typed.Cell { return typed.Cell{} }, false
	}
	if of.Kind() == parquet.Int96 {
		return func(v parquet.Value) typed.Cell { return typed.Moment(legacyInstant(v).In(zone)) }, true
	}
	return plain, false
}

func plain(value parquet.Value) typed.Cell {
	switch value.Kind() {
	case parquet.Boolean:
		return typed.Boolean(value.Boolean())
	case parquet.Int32, parquet.Int64:
		return typed.Integer(whole(value))
	case parquet.Float:
		// By way of its shortest digits, 0.1 does not become 0.100000001490116.
		shortest, _ := strconv.ParseFloat(strconv.FormatFloat(float64(value.Float()), 'g', -1, 32), 64)
		return typed.Float(shortest)
	case parquet.Double:
		return typed.Float(value.Double())
	}
	return typed.Bytes(value.ByteArray())
}

func whole(value parquet.Value) int64 {
	if value.Kind() == parquet.Int32 {
		return int64(value.Int32())
	}
	return value.Int64()
}

func unsigned(value parquet.Value) typed.Cell {
	number := value.Uint64()
	if value.Kind() == parquet.Int32 {
		number &= math.MaxUint32
	}
	return typed.Decimal(strconv.FormatUint(number, 10))
}

func instant(value parquet.Value, unit format.TimeUnit) time.Time {
	tick := unit.Value.Duration()
	perSecond := int64(time.Second / tick)
	return time.Unix(whole(value)/perSecond, whole(value)%perSecond*int64(tick)).UTC()
}

// legacyInstant reads the timestamp of Spark, Hive and Impala: the nanoseconds of the day, and then its Julian number.
func legacyInstant(value parquet.Value) time.Time {
	const julianDayOf1970 = 2_440_588
	words := value.Int96()
	return time.Unix((int64(words[2])-julianDayOf1970)*secondsADay, int64(words[1])<<32|int64(words[0]))
}

// decimals reads whole numbers whose last digits are a fraction. Long ones are in big-endian two's complement.
func decimals(scale int) converter {
	const mostDigits = 100 // beyond the precision of any program
	scale = max(0, min(scale, mostDigits))
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return func(value parquet.Value) typed.Cell {
		number := new(big.Int)
		switch kind := value.Kind(); {
		case kind == parquet.Int32 || kind == parquet.Int64:
			number.SetInt64(whole(value))
		case len(value.ByteArray()) > mostDigits:
			return plain(value)
		default:
			number.SetBytes(value.ByteArray())
			if bits := 8 * len(value.ByteArray()); bits > 0 && number.BitLen() == bits {
				number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
			}
		}
		return typed.Decimal(new(big.Rat).SetFrac(number, divisor).FloatString(scale))
	}
}
