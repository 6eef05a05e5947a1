# Orders that cross: each unit has an exponential lead time of its own, so any open one may be the next to arrive.
# Keeping more on order when the stock is low then costs a third less than the best base stock.
demand: {arrivals: {distribution: exponential, mean: 0.1}, size: 1}
lead_time: {distribution: exponential, mean: 2}
rules: {lead_time_per: unit}
costs: {holding: 1, backorder: 19}
policies:
  - {name: order-up-to, params: {review_period: 0, order_up_to: 28}}
  - {name: generalized-base-stock, params: {review_period: 0, stock_weight: 4.1, on_order_target: 31}}
