# A large backlog hurts more than two small ones.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062}
terms:
  goodwill: {per_period: "0.002 * backlog ^ 2"}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
