"""Writes the histories in examples/. They are made up: no market or road had them."""
import datetime
import math
import random
from pathlib import Path

rng = random.Random(1)
wind, level, lines = 0.0, 0.0, ["time,price,wind"]
for day in range(182):
    date = datetime.date(2024, 1, 1) + datetime.timedelta(day)
    level = 0.95 * level + rng.gauss(0, 2)
    demand = 0.45 if date.weekday() >= 5 else 1.0
    for hour in range(24):
        wind = 0.93 * wind + rng.gauss(0, 0.37)
        peaks = sum(size * math.exp(-((hour - at) / 2.2) ** 2) for at, size in ((8, 22), (19, 30)))
        sun = 18 * day / 182 * math.exp(-((hour - 13) / 2.8) ** 2)
        price = 60 + level + demand * peaks - sun - 16 * wind + rng.gauss(0, 2.5)
        forecast = max(0.0, 12 + 4 * (wind + rng.gauss(0, 0.15)))
        lines.append(f"{date} {hour:02}:00,{price:.1f},{forecast:.1f}")
Path(__file__).with_name("prices-synthetic.csv").write_text("\n".join(lines) + "\n")

lines = ["date,home:bridge,home:ferry,bridge:drive"]
for day in range(364):
    date = datetime.date(2024, 1, 1) + datetime.timedelta(day)
    jam = 22 * (date.weekday() in (0, 4)) + 25 * (120 <= day < 180)  # Mondays, Fridays and roadworks
    minutes = [rng.gauss(10, 1), rng.gauss(25, 1.5), rng.gauss(13 + jam, 3)]
    lines.append(",".join([str(date)] + ["" if rng.random() < 0.05 else f"{value:.1f}" for value in minutes]))
Path(__file__).with_name("commute-synthetic.csv").write_text("\n".join(lines) + "\n")


def write(name, header, rows):
    Path(__file__).with_name(f"{name}-synthetic.csv").write_text("\n".join([header, *rows]) + "\n")


def at(**since):
    return f"{datetime.datetime(2024, 1, 1) + datetime.timedelta(**since):%Y-%m-%d %H:%M}"


def peak(hour, centre, width):
    return math.exp(-((hour - centre) / width) ** 2)


rows, clear = [], 0.5
for day in range(120):
    clear = min(1, max(0.1, 0.5 + 0.6 * (clear - 0.5) + rng.gauss(0, 0.2)))
    for hour in (half / 2 for half in range(48)):
        load = (0.3 + 0.7 * peak(hour, 7.5, 1.2) + 1.3 * peak(hour, 19, 2)) * rng.lognormvariate(0, 0.25)
        sun = (1.2 + day / 60) * clear * max(0, math.cos((hour - 12.5) / 3.6)) * (abs(hour - 12.5) < 6) * rng.uniform(0.8, 1.2)
        rows.append(f"{at(days=day, hours=hour)},{load:.2f},{sun:.2f}")
write("solar-home", "time,load,sun", rows)

rows, wind = [], 0.0
for hour in range(18, 60 * 24 + 7):
    wind = 0.9 * wind + rng.gauss(0, 7)
    charge = rng.randrange(7, 43, 7) if hour % 24 == 18 else ""
    rows.append(f"{at(hours=hour)},{70 + 60 * peak(hour % 24, 19, 2.5) + 30 * peak(hour % 24, 8, 2) - wind:.1f},{charge}")
write("car", "time,price,charge", rows)

means = [7, 7, 8, 9, 13, 17, 5]
write("shop", "date,demand", (f"{at(days=day)[:10]},{max(0, round(rng.gauss(means[day % 7], 2)))}" for day in range(364)))

rows, rain = [], 0.0
for day in range(728):
    rain = 0.8 * rain + rng.expovariate(1) * (rng.random() < 0.3) * (3 + 2 * math.cos(day / 58.1))
    rows.append(f"{at(days=day)[:10]},{1 + rain:.1f},{(35 if day % 7 >= 5 else 60) + rng.gauss(0, 6):.1f}")
write("reservoir", "date,inflow,price", rows)

rows, weather = [], 0.0
for hour in range(28 * 24):
    weather = 0.98 * weather + rng.gauss(0, 0.5)
    price = 0.12 + 0.2 * peak(hour % 24, 18, 2.5) + 0.12 * peak(hour % 24, 8, 2) + rng.gauss(0, 0.015)
    rows.append(f"{at(hours=hour)},{4 + weather + 4 * peak(hour % 24, 14, 4):.1f},{price:.3f}")
write("house", "time,outside,price", rows)

rows = []
for trip in range(1, 61):
    if rng.random() < 0.7:
        rows += [f"{trip},0,home,bridge,bridge,{rng.gauss(10, 1):.1f}", f"{trip},1,bridge,drive,work,{rng.gauss(25, 4):.1f}"]
    else:
        state = "home"
        for step in range(4):
            if state == "home":
                state = "work" if rng.random() < 0.8 else "home"
                rows.append(f"{trip},{step},home,ferry,{state},{rng.gauss(25, 1.5):.1f}")
write("trips", "round,step,state,action,next,loss", rows)


def poisson(mean):
    count, left = 0, rng.expovariate(1)
    while left < mean:
        count, left = count + 1, left + rng.expovariate(1)
    return count


rows, clear, wind = [], 0.5, 0.0
for day in range(276, 335):  # From 3 October, in watts as a meter has them.
    clear = min(1, max(0.1, 0.5 + 0.6 * (clear - 0.5) + rng.gauss(0, 0.2)))
    for hour in (half / 2 for half in range(48)):
        if hour % 1 == 0:
            wind = 0.95 * wind + rng.gauss(0, 0.012)
            price = 0.21 - wind + 0.09 * peak(hour, 8, 2) + 0.17 * peak(hour, 18.5, 2.5) - 0.07 * peak(hour, 3, 3)
        load = (0.3 + 0.7 * peak(hour, 7.5, 1.2) + 1.3 * peak(hour, 19, 2)) * rng.lognormvariate(0, 0.25)
        sun = (8.4 - day / 55) * clear * max(0, math.cos((hour - 12) / 3)) * (abs(hour - 12) < 5) * rng.uniform(0.8, 1.2)
        rows.append(f"{at(days=day, hours=hour)},{1000 * load:.0f},{1000 * sun:.0f},{price:.3f}")
write("home", "time,load (W),sun (W),price", rows)

rows, busy = [], 0.0
for hour in range(28 * 24):
    busy = 0.9 * busy + rng.gauss(0, 0.05)
    usual = 3 + (5 if hour // 24 % 7 >= 5 else 11) * peak(hour % 24, 11, 3) + 8 * peak(hour % 24, 20, 2)
    rows.append(f"{at(hours=hour)},{usual * math.exp(busy):.1f}")
write("servers", "time,demand", rows)

rows = []
for day in range(182):
    rain = round(rng.expovariate(0.3) * (rng.random() < 0.4), 1)
    rows.append(f"{at(days=day)[:10]},{poisson([70, 60, 62, 68, 95, 140, 45][day % 7] * math.exp(-0.06 * rain))},{rain}")
write("bakery", "date,demand,rain", rows)

rows = []
baskets = {"apples": 4, "butter": 2, "candles": 0.3, "coffee": 1.2, "eggs": 3.5, "honey": 0.4, "milk": 7, "rye bread": 3}
for day in range(112):
    sales = [(rng.randrange(8 * 60, 19 * 60), product, rng.choice([1, 1, 1, 2, 3]))
             for product, mean in baskets.items() if product != "honey" or day >= 70
             for _ in range(poisson(mean * [0.8, 0.7, 0.8, 0.9, 1.4, 2.2, 0][day % 7]))]
    rows += [f"{at(days=day, minutes=minute)},{product},{quantity}" for minute, product, quantity in sorted(sales)]
write("assortment", "time,product,quantity", rows)
