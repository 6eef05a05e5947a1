// Package forecast turns forecasts into stock levels. A Cover does so for the forecast that a policy reads from
// its state, and says what to expect of the levels. A Forecast and a Rule do so for a policy that smooths the
// demand by itself.
package forecast
