# Freight is paid by the truck, full or not.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {holding: 0.062, backorder: 0.29}
constants: {truck: 600}
terms:
  freight: {per_order: "80 * ceil(quantity / truck)"}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
