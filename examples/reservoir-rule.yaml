# Release a sixth of the level each day.
release: min(level / 6, turbine)
