"""Flows and pressures of a prepared network."""
