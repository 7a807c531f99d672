# Bake a fifth more than the last week's mean.
bake: tray * ceil(1.2 * mean(demand, 7) / tray)
