# The study of Lopes and Matos (2014), under the rules that come nearest to its printed costs.
# The paper does not state its rules: these are an inference. See docs/reference/study.md.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}    # the paper's A, M − A, h and b
initial_stock: 1100
rules: {decide_on: on_hand, review: before_receipts, order_delay: 1}
run: {periods: 10000, warmup: 0, replications: 120}

search:
  policies: [reorder-point, order-up-to, min-max]
  optimizer: {name: genetic, options: {preset: paper, generations: 200, max_replications: 6}}
  selector: knockout
  budget: 110000
  bounds: {max_lots: 1}    # one of the rules: (s,Q) orders one lot a day at most, under the formulas too

compare: {clusters: 6}

study:
  note: The study of Lopes and Matos (2014). It does not state its simulation rules; those used here are inferred from its costs.
  repeats: 20
  # --full runs the paper's own protocol, which is about eighty times the work.
  full: {search.optimizer.options.generations: 1000, search.optimizer.options.max_replications: 100}
  # The printed settings (tables 2 and 4), costs and clusters (4 and 7), signs (6), and other figures (3 and 8).
  published:
    - {label: PE1, name: reorder-point, params: {reorder_point: 1283, order_quantity: 279, max_lots: 1}, cost: 55.3, cluster: 1, signs: "----------",
       figures: {holding: 48.05, backorder: 6.12}}
    - {label: PE2, name: reorder-point, params: {reorder_point: 1183, order_quantity: 368, max_lots: 1}, cost: 68.66, cluster: 1, signs: "---------"}
    - {label: PE3, name: reorder-point, params: {reorder_point: 1393, order_quantity: 209, max_lots: 1}, cost: 16347, cluster: 2, signs: "-+++++++"}
    - {label: PE4, name: reorder-point, params: {reorder_point: 1348, order_quantity: 146, max_lots: 1}, cost: 107591, cluster: 3, signs: "+++++++"}
    - {label: RC1, name: order-up-to, params: {review_period: 2.9, order_up_to: 1668}, cost: 89.4, cluster: 4, signs: "---+-?",
       figures: {holding: 75.80, backorder: 9.10}}
    - {label: RC2, name: order-up-to, params: {review_period: 2.2, order_up_to: 1567}, cost: 118.41, cluster: 4, signs: "--+-+"}
    - {label: RC3, name: order-up-to, params: {review_period: 0.67, order_up_to: 1543}, cost: 228.24, cluster: 5, signs: "?+?+"}
    - {label: RC4, name: order-up-to, params: {review_period: 0.67, order_up_to: 1409}, cost: 220.0, cluster: 6, signs: "+?+"}
    - {label: M1, name: min-max, params: {review_period: 2.9, reorder_point: 1313, order_up_to: 1384}, cost: 76.67, cluster: 1, signs: "--",
       figures: {holding: 52.79, backorder: 23.24}}
    - {label: M2, name: min-max, params: {review_period: 0.67, reorder_point: 1313, order_up_to: 1384}, cost: 220.91, cluster: 6, signs: "+"}
    - {label: M3, name: min-max, params: {review_period: 2.9, reorder_point: 1389, order_up_to: 1668}, cost: 91.02, cluster: 4}
    - {label: "GA (s,Q)", name: reorder-point, params: {reorder_point: 1132, order_quantity: 245, max_lots: 1}, cost: 49.58,
       figures: {holding: 34.14, backorder: 13.08, search_mean: 57.21, search_sd: 1.58, convergence_min: 94.30, convergence_max: 99.44}}
    - {label: "GA (R,S)", name: order-up-to, params: {review_period: 4, order_up_to: 1197}, cost: 37.44,
       figures: {holding: 20.06, backorder: 21.42, search_mean: 41.90, search_sd: 1.11, convergence_min: 98.21, convergence_max: 99.55}}
    - {label: "GA (R,s,S)", name: min-max, params: {review_period: 4, reorder_point: 913, order_up_to: 1168}, cost: 42.36,
       figures: {holding: 16.78, backorder: 23.04, search_mean: 51.84, search_sd: 8.79, convergence_min: 97.25, convergence_max: 99.95}}
