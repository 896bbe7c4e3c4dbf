"""Numbers with units, as people type them. A key's unit is read from its ending, such as `_m` or `_l_h`."""
