"""A field's peaks."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Extremum:
    """A peak and its place.

    `singular` is True where thin-plate theory gives no usable peak. `value` is then ±inf if
    the field is unbounded, and `outside` is the peak at least a tenth of the short side away,
    in x or in y, from the singular points.
    """

    value: float
    x: float
    y: float
    singular: bool = False
    outside: "Extremum | None" = None

    @property
    def usable(self) -> "Extremum":
        """The peak outside the singular points' neighbourhoods if there is one, else this."""
        return self.outside or self


@dataclass(frozen=True)
class Extrema:
    max: Extremum
    min: Extremum

    @property
    def largest(self) -> Extremum:
        """Whichever of the two has the larger magnitude; in a tie, the maximum."""
        pair = [(abs(peak.value), abs(peak.usable.value)) for peak in (self.max, self.min)]
        size, other = (
            (pair[0][1], pair[1][1]) if pair[0][0] == pair[1][0] else (pair[0][0], pair[1][0])
        )
        return self.min if other > size * (1 + 1e-7) else self.max
