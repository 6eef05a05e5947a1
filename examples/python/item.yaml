# Each period costs a call to Python, which serves all replications at once: so many short ones are best.
demand: {distribution: poisson, mean: 10}
lead_time: 0
costs: {order: 64, holding: 1, backorder: 9}
policy: python-min-max
search: {budget: 3000}
run: {periods: 200, warmup: 20, replications: 400}
