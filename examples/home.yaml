# A home with solar panels and a battery, on a tariff that follows the day-ahead market.
every: 30m
signals: [load, sun, price]
known: [price]               # tomorrow's come out at 13:00
units: {load: kW, sun: kW, charge: kWh, keep: kWh}
parameters:
  capacity: 10               # kWh
  power: 3                   # kW, in and out
  efficiency: 0.9            # of what is put in, so much comes out
  feedIn: 0.05               # paid for a kWh that is sold
state:
  charge: {from: 0, to: capacity, by: capacity / 16}
action:
  keep: {from: 0, to: capacity, by: capacity / 16}   # follow the load, but keep or buy this much
let:
  surplus: (sun - load) / 2
  stored: next.charge - charge
  bought: max(stored / efficiency, stored) - surplus
next:
  charge: clamp(charge + clamp(max(keep - charge, min(surplus * efficiency, surplus)), -power / 2, power / 2), 0, capacity)
loss: bought * if(bought > 0, price, feedIn)
