"""What a kind of component is made of, and what it may ask of the resolver."""
