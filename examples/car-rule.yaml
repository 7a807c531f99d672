# Charge at once.
plug: 1
