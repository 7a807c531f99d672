# A machine fails more often as it ages. When should it be replaced?
state:
  age: {from: 0, to: 20}
action:
  replace: {from: 0, to: 1}
chance:
  fails: {bernoulli: "if(replace, 0, age / 20)"}
next:
  age: if(replace or fails, 0, min(age + 1, 20))
loss: 10 * replace + 40 * fails   # a planned change is cheaper than a breakdown
