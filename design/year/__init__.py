"""A year by the weather: the heating curve, the heat and its cost, and which radiators to replace."""
