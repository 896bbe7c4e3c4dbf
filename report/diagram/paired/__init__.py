"""The drawing of a heating system whose supply and return branch alike."""
