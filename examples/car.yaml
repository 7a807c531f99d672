# Charge a car between 18:00 and 7:00, on prices that are published the afternoon before.
# Read its history with --round-start 18:00 --column start=charge.
horizon: 13
signals: [price]             # per MWh
known: [price]
state:
  charge: {from: 0, to: 56, by: 7}     # kWh
action:
  plug: {from: 0, to: 1}
next:
  charge: min(charge + 7 * plug, 56)
loss: (next.charge - charge) * price / 1000
endLoss: 56 - charge         # each kWh that is missing in the morning
