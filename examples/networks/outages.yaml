# A supplier that fails once in 25 periods, and is then down for 4 on average: example 9.3 of Snyder and Shen,
# Fundamentals of Supply Chain Theory. The best level is four periods' demand, and costs 2,737 a period.
demand: 2000
lead_time: 0
costs: {holding: 0.25, backorder: 3}
rules: {outage: {start: 0.04, end: 0.25}}
policy: order-up-to
