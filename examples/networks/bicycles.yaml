# Two products share a wheel. The wheels' supplier can make only 16 in a period.
stock_points:
  frame: {lead_time: 4, costs: {holding: 2}, policy: {name: order-up-to, params: {order_up_to: 18}}}
  wheel: {lead_time: 2, costs: {holding: 0.5}, rules: {max_order: 16}, policy: {name: order-up-to, params: {order_up_to: 32}}}
  bicycle:
    components: {frame: 1, wheel: 2}
    lead_time: 1
    demand: {distribution: poisson, mean: 4}
    costs: {holding: 4, backorder: 36}
    policy: {name: order-up-to, params: {order_up_to: 14}}
  trailer:
    components: {wheel: 2}
    lead_time: 1
    demand: {distribution: poisson, mean: 2}
    costs: {holding: 2, backorder: 18}
    policy: {name: order-up-to, params: {order_up_to: 8}}
