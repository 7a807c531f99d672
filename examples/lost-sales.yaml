# A shop whose orders take two days. Demand that finds no stock is lost.
# The best policy loses 4.40 a day (Zipkin, "Old and New Methods for Lost-Sales Inventory Systems", 2008).
state:
  stock: {from: 0, to: 24}
  due: {from: 0, to: 9}          # ordered yesterday, and here tomorrow
action:
  order: {from: 0, to: 9}
chance:
  demand: {poisson: 5}
let:
  left: max(stock - demand, 0)
next:
  stock: min(left + due, 24)
  due: order
loss: left + 4 * max(demand - stock, 0)   # 1 to keep a unit overnight, and 4 for a lost sale
