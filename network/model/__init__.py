"""The installation file, and the links that it lays out."""
