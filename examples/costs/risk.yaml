# Make the bad months cheap: the mean cost of the worst 5% of runs of 30 days.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.29}
objective: cvar(cost, 0.95)
run: {periods: 30}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
