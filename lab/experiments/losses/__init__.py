"""ζ of fittings and λ of pipes."""

from .experiment import EXPERIMENT as EXPERIMENT
