"""Pure formulas in SI. Arrays broadcast, and nothing here imports the rest of Zetaflow.

A public function's docstring opens with its equation. It has a `Range:` line, a `Source:` line and a doctest,
whose value comes from the literature or a hand sum. A method may leave all but its equation to its class.
"""
