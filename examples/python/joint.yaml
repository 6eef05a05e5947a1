# Two items of one supplier, whose orders one call to Python decides for all replications at once.
suppliers:
  mill: {costs: {order: 40}}
stock_points:
  oil:
    supplier: mill
    demand: {distribution: poisson, mean: 2}
    lead_time: 2
    costs: {order: 5, holding: 1, backorder: 9}
    policy: {name: python-can-order, params: {reorder_point: 4, can_order_point: 10, order_up_to: 16}}
  flour:
    supplier: mill
    demand: {distribution: poisson, mean: 1}
    lead_time: 1
    costs: {order: 8, holding: 2, backorder: 19}
    policy: {name: python-can-order, params: {reorder_point: 1, can_order_point: 4, order_up_to: 8}}
search: {budget: 2000}
run: {periods: 200, warmup: 30, replications: 400}
