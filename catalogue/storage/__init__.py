"""The database. Nothing outside this package speaks SQL."""
