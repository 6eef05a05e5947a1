# A policy without a compiler: order up to a target, but discount the orders that are long overdue.
# Every name in the formula that is not a variable is a parameter, and `optimize` searches it.
demand: {distribution: poisson, mean: 10}
lead_time: {distribution: discrete, values: [2, 20], weights: [9, 1]}
costs: {holding: 1, backorder: 19}
run: {periods: 2000}
policy:
  name: expression
  options:
    order: "target - net_stock - sum(open_orders, .age > 3 ? trust * .quantity : .quantity)"
  params: {target: 50, trust: 0.5}
search:
  bounds: {trust: {min: 0, max: 1}}
