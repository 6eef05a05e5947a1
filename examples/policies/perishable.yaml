# Stock keeps for four periods, and customers take the freshest. Older stock is a reason to order less, since a
# delivery would leave it on the shelf. Stock that expires before the delivery is none.
demand: {distribution: poisson, mean: 4}
lead_time: 1
rules: {unmet: lost, shelf_life: 4, issue: freshest}
costs: {shortage: 100, waste: 100}
policies:
  - {name: order-up-to, params: {order_up_to: 10}}
  - {name: age-weighted, params: {order_up_to: 9.3, fresh_weight: 0.67, older_weight: 1.26, expiring_weight: 0}}
