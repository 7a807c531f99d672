# A home with solar panels and a battery. Power is cheap until 6:00, and none is sold.
horizon: 48                  # a round is a day of half hours
carry: true                  # tomorrow starts where today ends
signals: [load, sun]         # in kW, reported after the day
parameters:
  capacity: 8                # kWh
  power: 3                   # kW, when it charges from the grid
  nightPrice: 0.10
  dayPrice: 0.20
state:
  charge: {from: 0, to: capacity, by: capacity / 16, start: capacity / 2}
action:
  reserve: {from: 0, to: capacity, by: capacity / 16}   # follow the load, but keep or buy this much
let:
  surplus: (sun - load) / 2
next:
  charge: clamp(charge + surplus + clamp(reserve - charge - surplus, 0, power / 2), 0, capacity)
loss: max(0, next.charge - charge - surplus) * if(step < 12, nightPrice, dayPrice)
