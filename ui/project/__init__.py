"""The installation that is open."""
