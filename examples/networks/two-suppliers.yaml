# A far supplier, and a near one that charges 10 more a unit. These two policies make the capped dual index.
demand: {distribution: discrete, values: [0, 1, 2, 3, 4]}
lead_time: 3
costs: {holding: 5, backorder: 495}
policy: capped-base-stock
expedite: {lead_time: 0, costs: {unit: 10}, policy: order-up-to}
