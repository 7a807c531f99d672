# Store what the sun leaves over, and never buy ahead.
keep: 0
