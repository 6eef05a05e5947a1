# A contract charges a penalty for each month of 30 days with a fill rate under 95%.
demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, holding: 0.062, backorder: 0.1}
terms:
  penalty: {per_period: "fill_rate < 0.95 ? 500 : 0", every: 30}
policy: {name: min-max, params: {reorder_point: 1300, order_up_to: 1800}}
