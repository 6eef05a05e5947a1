# The item of Lopes and Matos (2014), under textbook rules. A period is a day.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}    # the paper's A, M − A, h and b
