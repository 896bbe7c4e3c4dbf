"""Charts in the house style, for the screen and the page."""
