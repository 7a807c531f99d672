# Order up to 34 units, counting those on their way.
order: clamp(34 - stock - due, 0, largestOrder)
