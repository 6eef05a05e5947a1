// Package forecast turns forecasts into stock levels. A Cover does so for the forecast that a policy reads from
// its state, and says what to expect of the levels. A Pace stands in for those where sales are lost over a long
// lead time. Smoothed and a Rule do so for a policy that smooths the
// demand by itself. A Projection follows the stock through the coming demand, for policies and plans alike.
package forecast
