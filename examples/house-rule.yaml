# A thermostat, turned down at night.
heat: if(room < if(step >= 4 and step < 22, 20.25, 17), 2 * power / 3, 0)
