# Cross a grid by going right or up. One move in ten goes the other way.
# No state can recur, so the paper's do-reps can play it.
state:
  x: {from: 0, to: 4}
  y: {from: 0, to: 4}
action:
  right: {from: 0, to: 1}
chance:
  slips: {bernoulli: 0.1}
let:
  across: y == 4 or (x < 4 and right != slips)
next:
  x: x + across
  y: y + 1 - across
goal: x == 4 and y == 4
loss: if(x == y, 0.1, 1)   # the diagonal is paved
