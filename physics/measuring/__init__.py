"""Instruments that measure pressure and flow."""
