# How many servers to run in the coming hour. Demand is counted in servers' worth of work.
every: 1h
signals: [demand]
parameters:
  most: 24
  running: 1                 # the cost of a server for an hour
  starting: 0.5
  overload: 8                # the cost of a server's worth of work that is turned away
state:
  up: {from: 0, to: most, start: 6}
action:
  servers: {from: 0, to: most}
next:
  up: servers
loss: running * servers + starting * max(servers - up, 0) + overload * max(demand - servers, 0)
