"""Changing the open installation: its tables, the panel beside the drawing, and the edits behind both."""
