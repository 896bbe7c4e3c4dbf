"""Heat, and the parts that only a heating system has."""
