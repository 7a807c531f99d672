# A shop orders each product every morning, and the goods are on the shelf two mornings later.
every: 1d
signals: [demand]
parameters:                  # a product may have its own
  holding: 0.1               # the cost of a unit overnight
  margin: 1                  # the cost of a lost sale
  lot: 1                     # orders are multiples of this
state:
  stock: {from: 0}
  due: {from: 0}             # comes tomorrow morning
action:
  order: {from: 0, by: lot}
let:
  left: max(stock - demand, 0)
next:
  stock: left + due
  due: order
loss: holding * left + margin * max(demand - stock, 0)
