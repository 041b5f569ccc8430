"""What a file of road figures holds, whatever its format."""

from dataclasses import dataclass, field

from portfolio.description.validation import Floats


@dataclass
class RoadFile:
    name: str
    figures: Floats  # from a row's place to a column's; infinite for a closed road
    minutes: Floats | None = None  # where the file has both distances and times
    labels: list[str] | None = None
    points: Floats | None = None  # latitude and longitude, where the file states them
    has_unit: bool = True  # and not figures that may be in any
    notes: list[str] = field(default_factory=list)
