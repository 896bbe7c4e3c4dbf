"""What every step of a design starts from."""
