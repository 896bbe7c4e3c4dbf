"""Components as rows of a sheet or as typed words."""
