# A reservoir sells its water as power. What flows over the dam earns nothing.
horizon: 7                   # a round is a week of days
carry: true
signals: [inflow, price]
parameters:
  capacity: 60
  turbine: 12                # the most that can be released in a day
state:
  level: {from: 0, to: capacity, by: capacity / 20, start: capacity / 2}
action:
  release: {from: 0, to: turbine, by: turbine / 4}
let:
  used: min(release, level + inflow)
next:
  level: min(level + inflow - used, capacity)
reward: used * price
