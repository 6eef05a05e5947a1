# An all-units discount: the price of the whole order falls at 500 and at 1,000 units.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.29}
terms:
  purchases: {per_order: "quantity * tier(quantity, [0, 500, 1000], [10, 9.9, 9.8])"}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
