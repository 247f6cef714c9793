"""A module for each app.

`RULES` maps each route's name to its roles. `arguments(world)` makes what the routes need, and
returns values for their parameters, by "parameter" or by "route:parameter".
"""
