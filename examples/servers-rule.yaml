# Run a third more than the last hour needed.
servers: min(ceil(1.33 * mean(demand, 1)), most)
