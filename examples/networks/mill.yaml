# Two items from one mill, which charges 40 for an order, whatever is in it. No policy costs less than 25.72.
suppliers:
  mill: {costs: {order: 40}}
stock_points:
  oil:
    supplier: mill
    demand: {distribution: poisson, mean: 2}
    lead_time: 2
    costs: {order: 5, holding: 1, backorder: 9}
    policy: {name: can-order, params: {reorder_point: 4, can_order_point: 10, order_up_to: 16}}
  flour:
    supplier: mill
    demand: {distribution: poisson, mean: 1}
    lead_time: 1
    costs: {order: 8, holding: 2, backorder: 19}
    policy: {name: can-order, params: {reorder_point: 1, can_order_point: 4, order_up_to: 8}}
policies:
  - label: each alone
    name: min-max
    params: {oil.reorder_point: 4, oil.order_up_to: 18, flour.reorder_point: 1, flour.order_up_to: 8}
