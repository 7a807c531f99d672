# A shop orders each evening, and the goods come the next evening.
horizon: 1                   # a round is a day
carry: true
signals: [demand]
state:
  stock: {from: 0, to: 40, by: 2, start: 12}
  due: {from: 0, to: 24, by: 2, start: 10}
action:
  order: {from: 0, to: 24, by: 2}
let:
  left: max(stock - demand, 0)
next:
  stock: min(left + due, 40)
  due: order
loss: left + 6 * max(demand - stock, 0)
