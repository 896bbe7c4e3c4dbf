"""Fittings that follow the pipework: by pipe system and size, and at the junctions of the graph."""
