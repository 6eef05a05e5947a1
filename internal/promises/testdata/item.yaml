# A small scenario that brings out the optional fields of each command's JSON. Its demand gets a warning.
demand: {distribution: normal, mean: 4, sd: 4}
lead_time: {distribution: poisson, mean: 2}
costs: {order: 3, holding: 1, backorder: 9}
objective: cost + on_hand / 100
constraints: ["fill_rate >= 0.5"]
policy: {label: today, name: min-max, params: {reorder_point: 15, order_up_to: 25}}
policies:
  - {label: low, name: order-up-to, params: {order_up_to: 18}}
  - {label: high, name: order-up-to, params: {order_up_to: 30}}
search: {budget: 600}
study:
  note: a note
  repeats: 2
  published:
    - {label: a, name: order-up-to, params: {order_up_to: 18}, cost: 20, cluster: 1, figures: {holding: 9}}
    - {label: b, name: order-up-to, params: {order_up_to: 22}, cost: 21, cluster: 2}
    - {label: c, name: order-up-to, params: {order_up_to: 26}}
    - {label: d, name: order-up-to, params: {order_up_to: 30}}
run: {periods: 200, replications: 20}
