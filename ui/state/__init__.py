"""What outlives one run of a page."""
