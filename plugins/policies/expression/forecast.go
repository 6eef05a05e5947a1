package expression

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// The names of the functions that read the forecast.
const (
	meanName = "forecast"
	sdName   = "forecast_sd"
)

// Functions describes what a formula may read of the forecast, and of the stock by age.
func Functions() []inventory.Variable {
	return []inventory.Variable{
		{Name: meanName + "(periods)", Meaning: "the demand that is expected in so many periods from now"},
		{Name: sdName + "(periods)", Meaning: "the size of that forecast's error, as a standard deviation"},
		{
			Name:    expiringName + "(periods)",
			Meaning: "the stock on hand that is thrown away within so many periods unless it is sold; 1 is this period",
		},
	}
}

// A formula is evaluated on a list of numbers, so the forecast has places in that list.
const (
	linearPlace = iota // the variance of a stretch with the mean m is linear·m + square·m²
	squarePlace
	lengthPlace
	demandPlace // and from here on, the demand of each period ahead

	// longestForecast is a year of days. The last period stands for all later ones.
	longestForecast = 366
	forecastPlaces  = demandPlace + longestForecast
)

func putForecast(places []float64, forecast *inventory.Forecast) {
	places[linearPlace] = 0
	places[squarePlace] = 0
	for _, regime := range forecast.Regimes {
		places[linearPlace] += regime.Chance * regime.Level * regime.Dispersion
		places[squarePlace] += regime.Chance * (regime.Level - 1) * (regime.Level - 1)
	}
	places[lengthPlace] = float64(copy(places[demandPlace:forecastPlaces], forecast.Demand))
}

// forecastCalls returns the functions, which find the forecast from a place in the list on.
func forecastCalls(first int) map[string]func(values []float64, periods float64) float64 {
	mean := func(values []float64, periods float64) float64 {
		places := values[first:]
		forecast := inventory.Forecast{Demand: places[demandPlace:][:int(places[lengthPlace])]}
		return forecast.Mean(periods)
	}
	sd := func(values []float64, periods float64) float64 {
		m := mean(values, periods)
		return math.Sqrt(m * (values[first+linearPlace] + m*values[first+squarePlace]))
	}
	return map[string]func([]float64, float64) float64{meanName: mean, sdName: sd}
}
