# Two items share trucks of six pallets, after Vanvuchelen, Gijsbrechts and Boute (2020). No policy costs less than 71.44.
suppliers:
  plant: {costs: {order: 75}, truck: 6}
stock_points:
  cans:
    supplier: plant
    demand: {distribution: discrete, values: [0, 1, 2, 3, 4, 5]}
    lead_time: 0
    costs: {order: 40, holding: 1, backorder: 19}
    policy: {name: full-truck, params: {reorder_point: 2, can_order_point: 2, order_up_to: 16}}
  jars:
    supplier: plant
    demand: {distribution: discrete, values: [0, 1, 2, 3]}
    lead_time: 0
    costs: {order: 10, holding: 1, backorder: 19}
    policy: {name: full-truck, params: {reorder_point: 1, can_order_point: 1, order_up_to: 6}}
