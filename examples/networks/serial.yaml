# A chain of three stages: example 6.1 of Snyder and Shen, Fundamentals of Supply Chain Theory.
# `restock heuristics` gives its exact best levels, which cost 17.66 a period.
stock_points:
  plant: {lead_time: 2, costs: {holding: 2}, policy: order-up-to}
  depot: {supplier: plant, lead_time: 1, costs: {holding: 4}, policy: order-up-to}
  shop:
    supplier: depot
    lead_time: 0
    demand: {distribution: normal, mean: 5, sd: 1}
    costs: {holding: 7, backorder: 37.12}
    policy: order-up-to
