"""The heat that the water carries and gives off."""
