"""Times of day that are bare numbers: is 830 half past eight, or 830 minutes after midnight?"""

from collections.abc import Collection, Iterable, Sequence

from portfolio.tables.cells.times import DAY, PADDED, POINTED, Moment, Span, from_hhmm

# The ways to read them. The last two are refused.
MINUTES, HHMM, H_POINT_MM, HOURS, UNCLEAR = "minutes", "hhmm", "h.mm", "hours", "unclear"

_USUAL_MINUTES = (0, 15, 30, 45, 59)
_EARLIEST_USUAL = 600  # without a shift, smaller numbers are hardly times of a night


def bare_numbers(spans: Iterable[Span]) -> set[float]:
    return {each.minutes for span in spans for each in span if each and each.is_bare}


def window_reading(spans: Collection[Span], shifts: Sequence[Span], *, has_clock: bool) -> str:
    """`has_clock` is false where nothing but a speed suggests times of day."""
    numbers = bare_numbers(spans) - {0}
    if not numbers:
        return MINUTES
    if max(numbers) <= 24:
        return _of_small(numbers, spans)
    if _has(PADDED, spans):
        return HHMM
    ends = [end.minutes for _, end in shifts if end]
    if not has_clock or bare_numbers(shifts) or (not ends and max(numbers) < _EARLIEST_USUAL):
        return MINUTES
    if 2 * sum(_is_usual_hhmm(each) and each % 15 != 0 for each in numbers) > len(numbers):
        return HHMM  # even with a slip among them, which is then refused
    if any(from_hhmm(each) is None for each in numbers) or max(numbers) < 100:
        return MINUTES
    as_hhmm, as_minutes = all(map(_is_usual_hhmm, numbers)), all(n % 15 == 0 for n in numbers)
    if as_hhmm != as_minutes:
        return HHMM if as_hhmm else MINUTES
    last = max(ends, default=DAY)
    if max(numbers) > last >= (from_hhmm(max(numbers)) or 0):
        return HHMM
    return UNCLEAR if as_hhmm or ends else MINUTES


def shift_reading(shifts: Collection[Span]) -> str:
    """Programs give shifts in minutes, so HHMM needs numbers that are odd as minutes."""
    numbers = bare_numbers(shifts)
    if not numbers - {0}:
        return MINUTES
    if max(numbers) <= 24:
        return _of_small(numbers, shifts)
    if _has(PADDED, shifts):
        return HHMM
    is_odd = max(numbers) > DAY or any(each % 15 for each in numbers)
    is_usual = len(numbers) > 1 and min(numbers) >= 100 and all(map(_is_usual_hhmm, numbers))
    return HHMM if is_odd and is_usual else MINUTES


def on_the_clock(moment: Moment, reading: str) -> Moment | None:
    """None for a number that cannot be read in this way."""
    if not moment.is_bare or reading == MINUTES or moment.minutes == 0:
        return moment
    number = round(moment.minutes * 100, 6) if reading == H_POINT_MM else moment.minutes
    if reading in (HOURS, UNCLEAR) or (number <= 24 and number != 15):
        return None
    minutes = from_hhmm(number)
    return None if minutes is None else Moment(minutes)


def _of_small(numbers: set[float], spans: Iterable[Span]) -> str:
    """Nobody means the first 24 minutes of the day by 9 to 17, nor 8:18 by 8.30."""
    hundredths = {round(each * 100, 6) for each in numbers}
    has_minutes = _has(POINTED, spans) or any(each % 100 for each in hundredths)
    is_clock = has_minutes and max(numbers) > 1 and all(map(_is_usual_hhmm, hundredths))
    return H_POINT_MM if is_clock else HOURS


def _has(form: str, spans: Iterable[Span]) -> bool:
    return any(each and each.form == form for span in spans for each in span)


def _is_usual_hhmm(number: float) -> bool:
    return number <= 2400 and number % 100 in _USUAL_MINUTES
