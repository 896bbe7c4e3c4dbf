"""What an experiment and the calculator of the same apparatus share."""
