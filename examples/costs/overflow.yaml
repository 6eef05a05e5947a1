# Stock beyond our own space goes into rented space, at a higher rate.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.29}
constants: {capacity: 400, rent: 0.15}
terms:
  overflow: {per_period: "rent * max(0, on_hand - capacity)"}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
