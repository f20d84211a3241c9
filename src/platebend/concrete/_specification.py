"""What a slab is to be made of, apart from its sizes and its loads."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from platebend._base.checks import choice, not_negative, positive
from platebend._base.errors import InputError
from platebend._model.load_cases import LoadCase
from platebend._model.plate import Plate

from . import _strength as strength
from ._material import Material
from ._scope import solid_material
from ._slab import Slab

USUAL_EXPOSURE = "II"
_INNER_LAYER = 0.015  # m, from the cover to the middle of the second layer of 10 mm bars
_COVERS = (0.01, 0.15)  # m: outside these, it is a slip of units


@dataclass(frozen=True, kw_only=True)
class Specification(Material):
    """The concrete and the steel of a slab whose sizes and loads are those of its case.

    Parameters
    ----------
    fck, fyk : float
        The characteristic strengths of the concrete and of the steel, in Pa.
    cover : float, optional
        To the outer bars on both faces, in m. By default, that of the exposure class.
    exposure : {"I", "II", "III", "IV"}, optional
        Without it, a cover and `d`, class II is taken, and the verdict says so.
    use : {"floor", "roof"}
        It sets the least thickness.
    d, As : float, optional
        The steel for the deflection check, as in `Slab`. `design` chooses its own steel, at no
        greater depth than `d`. Without `d`, As lies 15 mm inside the cover.
    t0, t, As_comp, d_comp, masonry, aggregate, edition, Es, Ecs, Mr, span
        As in `Slab`.
    """

    fyk: float = 500e6
    cover: float | None = None
    exposure: str | None = None
    use: str = "floor"
    d: float | None = None
    As: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.__dict__.update(
            fyk=strength.checked_yield(self.fyk),
            cover=None if self.cover is None else positive("cover", self.cover, "m"),
            exposure=None if self.exposure is None else strength.checked_exposure(self.exposure),
            use=choice("use", self.use, ("floor", "roof")),
            d=None if self.d is None else positive("d", self.d, "m"),
            As=None if self.As is None else not_negative("As", self.As, "m**2/m"),
        )
        if self.cover and not _COVERS[0] <= self.cover <= _COVERS[1]:
            raise InputError("cover = {cover:g} m must be from 10 to 150 mm", cover=self.cover)


def slab_of(
    specification: Specification, plate: Plate, cases: Sequence[LoadCase], d: float, As: float
) -> Slab:
    shared = {each.name: getattr(specification, each.name) for each in fields(Material)}
    sizes = {name: getattr(plate, name) for name in ("a", "b", "h", "edges")}
    return Slab(**shared, **sizes, nu=solid_material(plate)[1], cases=cases, d=d, As=As)


def cover_of(specification: Specification) -> float | None:
    """None if only `d` places the bars."""
    if specification.cover or (specification.d and not specification.exposure):
        return specification.cover
    return strength.nominal_cover(specification.exposure or USUAL_EXPOSURE)


def depth_of(specification: Specification, h: float) -> float:
    """That of the steel given."""
    return specification.d or h - (cover_of(specification) or 0.0) - _INNER_LAYER
