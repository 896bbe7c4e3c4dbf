"""The hydraulics bench: free surfaces, jets, transients and cavitation."""
