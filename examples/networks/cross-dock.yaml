# A depot that is too dear to hold anything, so all that counts is which shop gets what arrives.
stock_points:
  depot:
    lead_time: 3
    costs: {holding: 100}
    policy: {name: ration, params: {order_up_to: 87.5}}
  north:
    supplier: depot
    lead_time: 2
    demand: {distribution: normal, mean: 3.743, sd: 1.765}
    costs: {holding: 1, backorder: 4}
    policy: {name: ration, params: {order_up_to: 30}}
  south: {same_as: north, demand: {distribution: normal, mean: 4.75, sd: 2.124}}
  east: {same_as: north, demand: {distribution: normal, mean: 4.555, sd: 1.622}}
