# Store what the sun leaves over, and never buy ahead.
reserve: 0
