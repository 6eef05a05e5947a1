# A depot that buys in lots and supplies four shops. Three of them are alike, so they share their settings.
stock_points:
  depot:
    lead_time: 4
    costs: {holding: 0.3, order: 60}
    policy: {name: min-max, params: {reorder_point: 60, order_up_to: 140}}
  north:
    supplier: depot
    lead_time: 1
    demand: {distribution: poisson, mean: 3}
    costs: {holding: 1, backorder: 9}
    policy: {name: order-up-to, params: {order_up_to: 10}}
  south: {same_as: north}
  east: {same_as: north}
  airport:
    supplier: depot
    lead_time: 2
    demand: {distribution: negative-binomial, mean: 8, sd: 4}
    costs: {holding: 1}
    rules: {unmet: lost}
    policy: {name: order-up-to, params: {order_up_to: 36}}
constraints: ["airport.fill_rate >= 0.97"]
policies:
  - {label: lean depot, params: {depot.reorder_point: 40, depot.order_up_to: 120}}
  - label: weekly depot
    stock_points: {depot: {policy: {name: order-up-to, params: {review_period: 7, order_up_to: 180}}}}
