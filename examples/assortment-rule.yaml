# Order up to four days of the last two weeks' mean.
order: lot * ceil(max(4 * mean(demand, 14) - stock - due, 0) / lot)
