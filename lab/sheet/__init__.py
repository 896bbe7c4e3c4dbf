"""From a sheet as people write it to readings in SI."""
