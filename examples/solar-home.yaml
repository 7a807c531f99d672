# A home with solar panels and a battery of 8 kWh. Power is cheap until 6:00, and none is sold.
horizon: 48                  # a round is a day of half hours
carry: true                  # tomorrow starts where today ends
signals: [load, sun]         # in kW, reported after the day
state:
  charge: {from: 0, to: 8, by: 0.5, start: 4}
action:
  reserve: {from: 0, to: 8, by: 0.5}   # follow the load, but keep or buy this much
let:
  surplus: (sun - load) / 2
next:
  charge: clamp(charge + surplus + clamp(reserve - charge - surplus, 0, 1.5), 0, 8)
loss: max(0, next.charge - charge - surplus) * if(step < 12, 0.10, 0.20)
