"""A field's peaks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from platebend._model.combinations import Combination

Label = TypeVar("Label")
_LOST = 0.005  # of the larger peak


@dataclass(frozen=True)
class Extremum:
    """A peak and its place. Design with `usable`.

    Attributes
    ----------
    value : float
        The theory's peak: ±inf if it is unbounded. If `singular`, it is no design value.
    x, y : float
        Its place.
    singular : bool
        Whether thin-plate theory gives no peak to design with.
    outside : Extremum or None
        If `singular`, the peak at least a tenth of the short side away, in x or in y, from the
        singular points. It is no design value either.
    design : Extremum or None
        If `singular`, what `usable` gives.
    notes : tuple of str
        How that was found.
    corners : tuple of (x, y)
        The corners that it keeps away from.
    combination : Combination or None
        In an envelope, the combination that governs it.
    """

    value: float
    x: float
    y: float
    singular: bool = False
    outside: "Extremum | None" = None
    design: "Extremum | None" = field(default=None, kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    corners: tuple[tuple[float, float], ...] = field(default=(), kw_only=True)
    combination: Combination | None = field(default=None, kw_only=True)

    @property
    def usable(self) -> "Extremum":
        """The peak to design with: this one, or its design value if this one is singular.

        For that, a point load is spread over a square of side h/2 and a line load over a width of
        h/2, and the peak is taken from h/2 away from singular corners.
        """
        return self.design or self.outside or self

    def __repr__(self) -> str:
        text = f"value={self.value!r}, x={self.x!r}, y={self.y!r}, singular={self.singular}"
        if self.singular and self.usable is not self:
            text += f", usable={self.usable!r}, notes={self.notes!r}"
        if self.combination is not None:
            text += f", combination={self.combination!r}"
        return f"Extremum({text})"


@dataclass(frozen=True)
class Extrema:
    """A field's highest and lowest value.

    Attributes
    ----------
    max, min : Extremum
        The two peaks.
    """

    max: Extremum
    min: Extremum

    @property
    def largest(self) -> Extremum:
        """Whichever of the two has the larger usable magnitude; in a tie, the maximum."""
        is_lower = abs(self.min.usable.value) > abs(self.max.usable.value) * (1 + 1e-7)
        return self.min if is_lower else self.max


def without_noise(extrema: Extrema) -> Extrema:
    """With 0 for a design value that is lost in the 1% accuracy of the other."""
    least = _LOST * abs(extrema.largest.usable.value)

    def shown(peak: Extremum) -> Extremum:
        if peak.corners and abs(peak.usable.value) < least:
            return replace(peak, design=replace(peak.usable, value=0.0))
        return peak

    return Extrema(shown(extrema.max), shown(extrema.min))


def notes_on(peaks: Mapping[Label, Extremum]) -> dict[str, list[Label]]:
    """Each note on how design values were found, with the labels of the peaks that it is for."""
    labels: dict[str, list[Label]] = {}
    for label, peak in peaks.items():
        for note in peak.notes:
            labels.setdefault(note, []).append(label)
    return labels


def corners_of(peaks: Iterable[Extremum]) -> list[tuple[float, float]]:
    """The singular corners that some peaks keep away from, each once."""
    return sorted({corner for peak in peaks for corner in peak.corners})
