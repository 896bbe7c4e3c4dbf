"""Valve settings, and their proof on the installation as built."""
