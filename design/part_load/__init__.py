"""An installation through its season."""
