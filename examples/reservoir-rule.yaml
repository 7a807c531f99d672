# Release a sixth of the level each day.
release: level / 6
