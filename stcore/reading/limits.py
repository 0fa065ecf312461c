"""How large an input may be. Real studies stay far below every limit."""

from stcore.errors import InputError

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 400_000_000
MAX_FILES = 50_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 20_000
MAX_PEOPLE = 250_000
MAX_DELAYS = 1_000
MAX_CONDITIONS = 12
MAX_TRIALS_EACH = 5_000
MAX_TRIALS = 3_000_000


def check_limit(count: int, limit: int, what: str, remedy: str = "") -> None:
    """Refuse a count above its limit."""
    if count > limit:
        remedy = remedy or "Save a copy with only the people and the columns that you need."
        raise InputError(f"The input has more than {limit:,} {what}, which is the limit. {remedy}")
