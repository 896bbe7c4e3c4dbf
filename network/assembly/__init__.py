"""From an installation and the catalogue to a network that is ready to solve."""
