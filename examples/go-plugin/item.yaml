# Nine orders in ten take 2 periods, and the tenth takes 20.
demand: {distribution: poisson, mean: 10}
lead_time: {distribution: discrete, values: [2, 20], weights: [9, 1]}
costs: {holding: 1, backorder: 19}
run: {periods: 2000}
