# Scenarios that together hold every key of the schema, in every form.
$schema: restock.schema.json
demand: {distribution: normal, mean: 20, sd: 2, season: [1, 2], trend: 0.1, autocorrelation: 0.5}
lead_time: {distribution: constant, value: 2}
costs: {order: 3, unit: 1, review: 1, holding: 1, backorder: 9, shortage: 2}
rules: {unmet: backorder, crossover: false, decide_on: net, review: before_receipts, order_delay: 1, min_order: 5, pack_size: 5, pack_rounding: down, lead_time_per: unit}
initial_stock: 10
initial_orders: [{quantity: 5, due: 1}]
constants: {rent: 2}
terms:
  space: {per_period: rent * on_hand, every: 7, in_cost: false}
  freight: {per_order: quantity}
  penalty: {per_run: 1 - fill_rate}
objective: cost
constraints: [fill_rate >= 0.9]
policy: {name: min-max, label: mine, params: {order_up_to: 90}, options: {any: text}}
policies: [order-up-to, {name: min-max}]
search:
  optimizer: {name: genetic, options: {population: 30}}
  selector: {name: rinott, options: {probability: 0.9}}
  budget: 1000
  bounds: {review_period: 1, order_up_to: {min: 10, max: 99, step: 1}}
  policies: [min-max]
compare: {clusters: 2, correction: bonferroni}
study:
  repeats: 2
  note: a remark
  full: {study.repeats: 20}
  published: [{label: A, name: min-max, params: {order_up_to: 90}, options: {any: text}, cost: 5, cluster: 1, figures: {sd: 2}, signs: ""}]
run: {periods: 100, warmup: 0, replications: 2, seed: 7}
---
demand: 5
lead_time: 2
costs: {waste: 1, transit: 1}
rules: {shelf_life: 3, issue: freshest, outage: {start: 0.1, end: 0.5}, allocation: largest, max_order: 9}
expedite: {lead_time: 0, costs: {order: 1, unit: 2}, policy: order-up-to}
policies: [{name: min-max, label: A, options: {any: text}, params: {order_up_to: 9}, expedite: {policy: min-max}}]
---
stock_points:
  shop:
    {supplier: depot, demand: 5, lead_time: 1, costs: {}, rules: {shelf_life: none}, initial_stock: 3, initial_orders: [],
     terms: {}, constraints: [], policy: min-max, expedite: {lead_time: 0}}
  twin: {same_as: shop}
  depot: {lead_time: 2, components: {part: 2}}
  part: {lead_time: 1, supplier: mill}
suppliers: {mill: {costs: {order: 40}, truck: 6}}
policies: [{stock_points: {shop: {policy: min-max, expedite: {policy: min-max}}}}]
---
{demand: {sequence: [1, 2, 3], block: 2}, lead_time: {distribution: gamma, mean: 2, sd: 1}, costs: {}}
---
{demand: {distribution: geometric, mean: 2}, lead_time: {distribution: lognormal, mean: 2, sd: 1}, costs: {}}
---
{demand: {arrivals: {distribution: normal, mean: 2, sd: 0.1}, size: {distribution: geometric, mean: 2}}, lead_time: {distribution: poisson, mean: 2}, costs: {}}
---
{demand: 5, lead_time: {distribution: negative-binomial, mean: 2, sd: 3}, costs: {}}
---
{demand: {distribution: poisson, mean: 2}, lead_time: {distribution: uniform, min: 1, max: 3}, costs: {}}
---
demand: {arrivals: {distribution: exponential, mean: 1}, size: {distribution: discrete, values: [1, 2], weights: [3, 1]}}
lead_time: {distribution: triangular, min: 1, mode: 2, max: 4}
objective: on_hand
---
demand: 5
lead_time: 2
costs: {}
rules: {min_order: none, pack_size: none}
constraints: fill_rate >= 0.9
policy: min-max
search: {optimizer: grid, selector: none}
---
demand:
  {history: [sales.csv], query: "", item: A, sampling: blocks, block: 2, sheet: "", encoding: "", layout: lines, item_column: item, date_column: date,
   quantity_column: quantity, stockout_column: "", ordered_column: "", received_column: "", supplier_column: "", location_column: "",
   ignore_columns: "", period: day, date_order: ymd, decimal: point, sign: positive, where: ["item=A"], column: "date=date", in_stock: "",
   returns: "", units: "", period_order: oldest-first, dash: blank, blank: unknown, fill_down: "", join: []}
lead_time: 2
costs: {}
---
demand: 5
lead_time:
  {history: orders.csv, query: "", item: A, supplier: Acme, sheet: "", encoding: "", layout: lines, item_column: item, date_column: "",
   quantity_column: "", stockout_column: "", ordered_column: ordered, received_column: received, supplier_column: supplier, location_column: "",
   ignore_columns: "", period: day, date_order: ymd, decimal: point, sign: positive, where: "item=A", column: ["item=item"], in_stock: "",
   returns: "", units: "", period_order: oldest-first, dash: blank, blank: unknown, fill_down: "", join: []}
costs: {}
