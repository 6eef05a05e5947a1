# Scenarios whose true cost a period is known, with its standard error where it is itself an estimate.
- name: by-hand/open-orders-count
  source: "worked by hand from the rules"
  cost: 43.75
  scenario:
    demand: {sequence: [10, 10, 10, 10, 10, 10, 10, 10]}
    lead_time: 3
    initial_stock: 60
    costs: {order: 50, holding: 1, backorder: 4}
    policy: {name: min-max, params: {reorder_point: 40, order_up_to: 60}}
    run: {periods: 8, warmup: 0, replications: 1}
- name: by-hand/starts-with-backorders
  source: "worked by hand from the rules"
  cost: 26.666667
  scenario:
    demand: {sequence: [10, 10, 10]}
    lead_time: 1
    initial_stock: -10
    costs: {holding: 1, backorder: 4}
    policy: {name: order-up-to, params: {order_up_to: 20}}
    run: {periods: 3, warmup: 0, replications: 1}
- name: by-hand/no-demand-no-order
  source: "worked by hand from the rules"
  cost: 5.0
  scenario:
    demand: {sequence: [0, 0, 0, 0, 0]}
    lead_time: 2
    initial_stock: 5
    costs: {order: 50, holding: 1, backorder: 4}
    policy: {name: order-up-to, params: {order_up_to: 5}}
    run: {periods: 5, warmup: 0, replications: 1}
- name: by-hand/lost-sales
  source: "worked by hand from the rules"
  cost: 13.666667
  scenario:
    demand: {sequence: [8, 0, 4]}
    lead_time: 1
    initial_stock: 5
    costs: {holding: 1, shortage: 10, unit: 2}
    policy: {name: order-up-to, params: {order_up_to: 5}}
    run: {periods: 3, warmup: 0, replications: 1}
    rules: {unmet: lost}
- name: by-hand/several-lots-at-once
  source: "worked by hand from the rules"
  cost: 55.666667
  scenario:
    demand: {sequence: [25, 0, 3]}
    lead_time: 1
    initial_stock: 6
    costs: {order: 7, holding: 1, backorder: 4}
    policy: {name: reorder-point, params: {reorder_point: 5, order_quantity: 10}}
    run: {periods: 3, warmup: 0, replications: 1}
- name: exact/min-max-poisson-10
  source: "exact (Zheng and Federgruen 1991)"
  cost: 35.021555
  scenario:
    demand: {distribution: poisson, mean: 10}
    lead_time: 0
    initial_stock: 40
    costs: {order: 64, holding: 1, backorder: 9}
    policy: {name: min-max, params: {reorder_point: 6, order_up_to: 40}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: exact/min-max-poisson-21
  source: "exact (Zheng and Federgruen 1991)"
  cost: 50.40602
  scenario:
    demand: {distribution: poisson, mean: 21}
    lead_time: 0
    initial_stock: 65
    costs: {order: 64, holding: 1, backorder: 9}
    policy: {name: min-max, params: {reorder_point: 15, order_up_to: 65}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: exact/min-max-poisson-64
  source: "exact (Zheng and Federgruen 1991)"
  cost: 78.402321
  scenario:
    demand: {distribution: poisson, mean: 64}
    lead_time: 0
    initial_stock: 74
    costs: {order: 64, holding: 1, backorder: 9}
    policy: {name: min-max, params: {reorder_point: 55, order_up_to: 74}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: exact/zero-lead-time
  source: "exact (newsvendor)"
  cost: 10.907993
  scenario:
    demand: {distribution: normal, mean: 50, sd: 10}
    lead_time: 0
    initial_stock: 50
    costs: {holding: 1, backorder: 2}
    policy: {name: order-up-to, params: {order_up_to: 54.307}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: exact/own-distribution
  source: "exact (26/9)"
  cost: 2.888889
  scenario:
    demand: {distribution: discrete, values: [0, 1, 2], weights: [2, 1, 1]}
    lead_time: 0
    initial_stock: 3
    costs: {order: 5, holding: 1, backorder: 4}
    policy: {name: min-max, params: {reorder_point: 0, order_up_to: 3}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: exact/crossover
  source: "exact: the shortfall is 10, 20 or 30 with probability 1/4, 1/2, 1/4"
  cost: 12.5
  scenario:
    demand: 10
    lead_time: {distribution: discrete, values: [0, 2], weights: [1, 1]}
    initial_stock: 20
    costs: {holding: 1, backorder: 4}
    policy: {name: order-up-to, params: {order_up_to: 20}}
    run: {periods: 20000, warmup: 200, replications: 100}
- name: lost-sales/p4-L1
  source: "exact, on the test bed of Zipkin 2008"
  cost: 4.1628
  scenario:
    demand: {distribution: poisson, mean: 5}
    lead_time: 1
    initial_stock: 12
    costs: {holding: 1, shortage: 4}
    policy: {name: order-up-to, params: {order_up_to: 12}}
    run: {periods: 20000, warmup: 200, replications: 100}
    rules: {unmet: lost}
- name: lost-sales/p9-L4
  source: "exact, on the test bed of Zipkin 2008"
  cost: 7.2709
  scenario:
    demand: {distribution: poisson, mean: 5}
    lead_time: 4
    initial_stock: 28
    costs: {holding: 1, shortage: 9}
    policy: {name: order-up-to, params: {order_up_to: 28}}
    run: {periods: 20000, warmup: 200, replications: 100}
    rules: {unmet: lost}
- name: lost-sales/p39-L2
  source: "exact, on the test bed of Zipkin 2008"
  cost: 9.1903
  scenario:
    demand: {distribution: poisson, mean: 5}
    lead_time: 2
    initial_stock: 22
    costs: {holding: 1, shortage: 39}
    policy: {name: order-up-to, params: {order_up_to: 22}}
    run: {periods: 20000, warmup: 200, replications: 100}
    rules: {unmet: lost}
- name: capped/p4-L4
  source: "exact, on the test bed of Zipkin 2008"
  cost: 4.7978
  scenario:
    demand: {distribution: poisson, mean: 5}
    lead_time: 4
    initial_stock: 26
    costs: {holding: 1, shortage: 4}
    policy: {name: capped-base-stock, params: {order_up_to: 26, cap: 5}}
    run: {periods: 20000, warmup: 200, replications: 100}
    rules: {unmet: lost}
- name: capped/p19-L3
  source: "exact, on the test bed of Zipkin 2008"
  cost: 8.401
  scenario:
    demand: {distribution: poisson, mean: 5}
    lead_time: 3
    initial_stock: 26
    costs: {holding: 1, shortage: 19}
    policy: {name: capped-base-stock, params: {order_up_to: 26, cap: 6}}
    run: {periods: 20000, warmup: 200, replications: 100}
    rules: {unmet: lost}
- name: continuous/poisson-rq-3-5
  source: "exact (Federgruen and Zheng 1992)"
  cost: 107.923581
  scenario:
    demand: {arrivals: {distribution: exponential, mean: 0.6666666666666666}, size: 1}
    lead_time: 2
    initial_stock: 8
    costs: {order: 100, holding: 20, backorder: 150}
    policy: {name: reorder-point, params: {reorder_point: 3, order_quantity: 5}}
    run: {periods: 5000, warmup: 100, replications: 100}
- name: continuous/law-kelton-20-40
  source: "independent simulation; Law and Kelton's single run gave 126.61"
  cost: 125.101931
  stderr: 0.029926
  scenario:
    demand: {arrivals: {distribution: exponential, mean: 0.1}, size: {distribution: discrete, values: [1, 2, 3, 4], weights: [1, 2, 2, 1]}}
    lead_time: {distribution: uniform, min: 0.5, max: 1}
    initial_stock: 60
    costs: {order: 32, unit: 3, holding: 1, backorder: 5}
    policy: {name: min-max, params: {reorder_point: 19, order_up_to: 40}}
    run: {periods: 120, warmup: 0, replications: 2000}
- name: continuous/law-kelton-40-100
  source: "independent simulation; Law and Kelton's single run gave 132.34"
  cost: 131.542067
  stderr: 0.016411
  scenario:
    demand: {arrivals: {distribution: exponential, mean: 0.1}, size: {distribution: discrete, values: [1, 2, 3, 4], weights: [1, 2, 2, 1]}}
    lead_time: {distribution: uniform, min: 0.5, max: 1}
    initial_stock: 60
    costs: {order: 32, unit: 3, holding: 1, backorder: 5}
    policy: {name: min-max, params: {reorder_point: 39, order_up_to: 100}}
    run: {periods: 120, warmup: 0, replications: 2000}
- name: as-published/PE1
  source: "independent simulation"
  cost: 57.888025
  stderr: 0.009215
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: reorder-point, params: {reorder_point: 1283, order_quantity: 279, max_lots: 1}}
    run: {periods: 10000, warmup: 0, replications: 120}
    rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}
- name: as-published/RC1
  source: "independent simulation"
  cost: 92.01356
  stderr: 0.032046
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: order-up-to, params: {review_period: 2.9, order_up_to: 1668}}
    run: {periods: 10000, warmup: 0, replications: 120}
    rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}
- name: as-published/M2
  source: "independent simulation"
  cost: 211.593999
  stderr: 0.052232
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: min-max, params: {review_period: 0.67, reorder_point: 1313, order_up_to: 1384}}
    run: {periods: 10000, warmup: 0, replications: 120}
    rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}
- name: textbook/PE1
  source: "independent simulation"
  cost: 22.55737
  stderr: 0.007493
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: reorder-point, params: {reorder_point: 1283, order_quantity: 279}}
    run: {periods: 10000, warmup: 100, replications: 120}
- name: textbook/M1
  source: "independent simulation"
  cost: 64.604974
  stderr: 0.024611
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: min-max, params: {review_period: 2.9, reorder_point: 1313, order_up_to: 1384}}
    run: {periods: 10000, warmup: 100, replications: 120}
- name: no-crossover/RC3
  source: "independent simulation"
  cost: 22.741786
  stderr: 0.005946
  scenario:
    demand: {distribution: normal, mean: 220, sd: 28}
    lead_time: {distribution: normal, mean: 5, sd: 1}
    initial_stock: 1100
    costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
    policy: {name: order-up-to, params: {review_period: 0.67, order_up_to: 1543}}
    run: {periods: 10000, warmup: 100, replications: 120}
    rules: {crossover: false}
- name: serial/echelon-levels-and-transit
  source: "example 6.1 of Snyder and Shen, Fundamentals of Supply Chain Theory, less 20 of its constant for transit"
  cost: 27.66014
  scenario:
    stock_points:
      shop:
        {supplier: depot, lead_time: 0, demand: {distribution: normal, mean: 5, sd: 1}, costs: {holding: 7, backorder: 37.12},
         policy: {name: order-up-to, params: {order_up_to: 6.49}}}
      depot:
        {supplier: plant, lead_time: 1, costs: {holding: 4, transit: 2}, rules: {decide_on: echelon},
         policy: {name: order-up-to, params: {order_up_to: 12.02}}}
      plant: {lead_time: 2, costs: {holding: 2}, rules: {decide_on: echelon}, policy: {name: order-up-to, params: {order_up_to: 22.705}}}
- name: shelf-life/freshest-first
  source: "exact, for a case of Temizöz and others"
  cost: 84.8992
  scenario:
    demand: {distribution: poisson, mean: 4}
    lead_time: 1
    rules: {unmet: lost, shelf_life: 3, issue: freshest}
    costs: {shortage: 100, waste: 100}
    policy: {name: order-up-to, params: {order_up_to: 9}}
- name: expedite/dual-index
  source: "exact, for a case of Böttcher, Asikis and Fragkos"
  cost: 17.02206
  scenario:
    demand: {distribution: discrete, values: [0, 1, 2, 3, 4]}
    lead_time: 2
    costs: {holding: 5, backorder: 495}
    policy: {name: order-up-to, params: {order_up_to: 7}}
    expedite: {lead_time: 0, costs: {unit: 5}, policy: {name: order-up-to, params: {order_up_to: 4}}}
