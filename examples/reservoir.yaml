# A reservoir sells its water as power. What flows over the dam earns nothing.
horizon: 7                   # a round is a week of days
carry: true
signals: [inflow, price]
state:
  level: {from: 0, to: 60, by: 3, start: 30}
action:
  release: {from: 0, to: 12, by: 3}
let:
  used: min(release, level + inflow)
next:
  level: min(level + inflow - used, 60)
reward: used * price
