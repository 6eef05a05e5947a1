# Bread keeps for two days, is ordered a day ahead, and customers take the freshest.
demand: {distribution: negative-binomial, mean: 40, sd: 9}
lead_time: 1
rules: {unmet: lost, shelf_life: 2, issue: freshest}
costs: {unit: 1, shortage: 3, waste: 0.2}
search: {policies: [order-up-to, constant-order, projected-level], bounds: {review_period: 1}}
