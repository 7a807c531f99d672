# Charge a car between 18:00 and 7:00, on prices that are published the afternoon before.
# Read its history with --round-start 18:00 --column start=charge.
horizon: 13
signals: [price]             # per MWh
known: [price]
parameters:
  capacity: 56               # kWh
  power: 7                   # kW
  shortfall: 1               # the cost of each kWh that is missing in the morning
state:
  charge: {from: 0, to: capacity, by: capacity / ceil(capacity / power)}
action:
  plug: {from: 0, to: 1}
next:
  charge: min(charge + power * plug, capacity)
loss: (next.charge - charge) * price / 1000
endLoss: shortfall * (capacity - charge)
