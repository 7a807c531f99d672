# A shop orders each evening, and the goods come the next evening.
horizon: 1                   # a round is a day
carry: true
signals: [demand]
parameters:
  shelf: 40                  # the most in stock
  largestOrder: 24
  holding: 1                 # the cost of a unit overnight
  margin: 6                  # the cost of a lost sale
state:
  stock: {from: 0, to: shelf, by: 2, start: 12}
  due: {from: 0, to: largestOrder, by: 2, start: 10}
action:
  order: {from: 0, to: largestOrder, by: 2}
let:
  left: max(stock - demand, 0)
next:
  stock: min(left + due, shelf)
  due: order
loss: holding * left + margin * max(demand - stock, 0)
