"""Pipe sizes."""
