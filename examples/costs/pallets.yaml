# An item that sells about 12 a day. Each unit costs 1.50 more unless the order fills a pallet of 240.
demand: {distribution: poisson, mean: 12}
lead_time: {distribution: discrete, values: [4, 5, 8], weights: [3, 5, 2]}
costs: {order: 25, holding: 0.08, backorder: 2}
terms:
  surcharge: {per_order: "quantity < 240 ? 1.5 * quantity : 0"}
search: {policies: [reorder-point, min-max, order-up-to]}
