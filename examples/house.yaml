# A heated house, whose walls store warmth. Two state variables make 1,025 states.
horizon: 24
carry: true
signals: [outside, price]    # in degrees, and per kWh
known: [price]
parameters:
  power: 6                   # kW of heat
  comfort: 20                # degrees that are wanted by day
  discomfort: 1              # the cost of an hour at one degree less
state:
  room: {from: 15, to: 25, by: 0.25, start: 20}
  wall: {from: 12, to: 24, by: 0.5, start: 18}
action:
  heat: {from: 0, to: power, by: power / 3}
next:
  room: clamp(room + 0.3 * heat + 0.25 * (wall - room) + 0.01 * (outside - room), 15, 25)
  wall: clamp(wall + 0.08 * (room - wall) + 0.015 * (outside - wall), 12, 24)
loss: heat * price + discomfort * max(0, comfort - next.room)^2 * (step >= 6 and step < 22)
