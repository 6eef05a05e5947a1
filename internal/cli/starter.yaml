# A Restock scenario: one item. Only demand, lead_time and costs are required.
# A period is a day, a week or a month, as you like; keep to it in every figure.
#
#   restock optimize FILE     finds the best settings
#   restock simulate FILE     gives the cost and service of the settings under `policy`
#
# For completion and help in an editor, run `restock schema > restock.schema.json` in this folder,
# and put this comment on a line of its own at the top: "# yaml-language-server: $schema=restock.schema.json"

# Demand in one period.
demand: {distribution: normal, mean: 220, sd: 28}
# demand: {distribution: poisson, mean: 4}
# demand: {history: sales.csv, item: A-100}       # resampled from your own sales

# The periods from placing an order to receiving it.
lead_time: {distribution: normal, mean: 5, sd: 1}
# lead_time: 5

costs:
  order: 3            # once for each order
  holding: 0.062      # for each unit on hand, each period
  backorder: 0.29     # for each unit that a customer waits for, each period
  # shortage: 2       # once for each unit that is not served at once
  # unit: 10          # for each unit ordered
  # review: 0.1       # for each periodic review

# Instead of a cost for running out, or besides it, you can ask for a level of service.
# constraints: ["fill_rate >= 0.98"]

# rules:
#   unmet: lost       # by default, customers wait
#   min_order: 100
#   pack_size: 12
#   shelf_life: 14    # periods; costs.waste is then charged for each unit that is thrown away

# Your present settings. Remove this section, and `optimize` tries every policy.
# `restock plugin list` shows the policies and their parameters.
policy:
  name: min-max
  params: {review_period: 1, reorder_point: 1300, order_up_to: 1800}

# search:
#   bounds: {review_period: 7, order_up_to: {max: 3000}}    # a number fixes a parameter

# run: {periods: 10000, warmup: 100, replications: 100, seed: 1}
