"""What every layer shares: errors, warnings, languages, units and safe file handling.

The words that nearly every module needs are here too. Those outside `__all__` are for Zetaflow's own use.
"""

from .documents import Document, Input
from .fields import Model
from .language import Language, current_language, later, local_decimal, tr, use_language
from .numbers import significant, with_uncertainty
from .problems import (
    MOST_PROBLEMS,
    ConflictError,
    InputError,
    Level,
    NoSolutionError,
    NotFoundError,
    Problem,
    Problems,
    TooLargeError,
    ZetaflowError,
    file_place,
    listed,
    quoted,
    suggestion,
)
from .units import BAR, HOUR, KPA, KWH, L_H, LITRE, M3_H, MM
from .validation import (
    TYPED,
    Fault,
    KeyPath,
    Number,
    dotted,
    faults_of,
    input_error,
    refusal,
    validate,
)

__all__ = ["InputError", "NoSolutionError", "Problem", "ZetaflowError", "use_language"]
