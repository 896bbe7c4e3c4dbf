"""What a solved network says: losses, energy, uncertainty and warnings."""
