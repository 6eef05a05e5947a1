# The lost-sales test bed of P. Zipkin, "Old and new methods for lost-sales inventory systems", Operations Research 56
# (2008). docs/guides/sweeps.md has the command that gives its table.
demand: {distribution: poisson, mean: 5}
lead_time: 1
costs: {holding: 1, shortage: 4}
rules: {unmet: lost}
policy: order-up-to
search: {bounds: {review_period: 1}, budget: 1000}
run: {replications: 200}
