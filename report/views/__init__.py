"""Solved and designed installations as headlines and tables, for the terminal, the app and the reports."""
