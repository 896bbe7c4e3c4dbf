"""Read and write tables as people save them. Names outside `__all__` are for Zetaflow's own use."""

from ..core.number_parsing import NumberError as NumberError
from ..core.number_parsing import parse_number as parse_number
from .cells import Cell as Cell
from .cells import Workbook, workbook_from_rows
from .cells import Worksheet as Worksheet
from .headers import fold as fold
from .headers import split_heading as split_heading
from .limits import MAX_FILE_BYTES as MAX_FILE_BYTES
from .reading import load_workbook, read_workbook
from .records import Records as Records
from .records import find_records as find_records
from .timing import DURATION_COLUMN as DURATION_COLUMN
from .timing import row_hours as row_hours
from .writing import Page as Page
from .writing import write_csv as write_csv
from .writing import write_xlsx as write_xlsx

__all__ = ["Workbook", "load_workbook", "read_workbook", "workbook_from_rows"]
