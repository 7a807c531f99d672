# How many loaves to bake for the day. What is left in the evening is thrown away.
every: 1d
signals: [demand]
units: {bake: loaves}
parameters:
  cost: 1
  price: 4
  tray: 6                    # loaves are baked by whole trays
action:
  bake: {from: 0, by: tray}
loss: cost * max(bake - demand, 0) + (price - cost) * max(demand - bake, 0)
