"""One module for each experiment, and `bench` for what those of the hydraulics bench share."""
