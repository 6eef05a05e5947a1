# Each delivery emits carbon. The kilograms are reported beside the cost, and priced into it.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.29}
constants: {price_per_kg: 0.08}
terms:
  carbon: {per_order: "120 + 0.05 * quantity", in_cost: false}
  carbon_tax: {per_run: "price_per_kg * carbon"}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
