"""Three-way mixing valves."""

from ..arrays import Real


def hot_share(hot_c: Real, mixed_c: Real, return_c: Real) -> Real:
    """The share of the mixed flow that comes from the hot port: x = (θ_mix − θ_ret)/(θ_hot − θ_ret).

    Range: from 0 to 1; outside that the mixed temperature is out of reach. One heat capacity throughout.
    Source: derived from the balance of heat.

    >>> round(hot_share(70.0, 40.0, 32.0), 4)
    0.2105
    """
    return (mixed_c - return_c) / (hot_c - return_c)


def port_resistances(full_resistance: Real, position: Real) -> tuple[Real, Real]:
    """The ports have a Kv of Kvs·y and Kvs·(1 − y), so r_hot = r/y² and r_bypass = r/(1 − y)².

    Range: a position y between 0 and 1. It is the share of hot water only if both inlets have one pressure.
    Source: an estimate, for a rotary valve with linear ports.

    >>> port_resistances(1.0, 0.5)
    (4.0, 4.0)
    """
    return full_resistance / position**2, full_resistance / (1 - position) ** 2
