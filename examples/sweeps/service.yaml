# What a service target costs. Vary constants.target; see docs/guides/sweeps.md.
demand: {distribution: gamma, mean: 40, sd: 20}
lead_time: 3
constants: {target: 0.95, price: 20, interest: 0.25 / 52}
costs: {order: 10, holding: price * interest}
constraints: [fill_rate >= target]
policy: reorder-point
search: {budget: 4000}
run: {periods: 2000}
