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
