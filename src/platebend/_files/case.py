"""A case: a plate with its loads, and what to do with them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from platebend._analysis.analyse import Analysis, analyse
from platebend._analysis.limits import Limits
from platebend._analysis.solve import solve
from platebend._base.checks import choice, not_negative, number, positive, whole
from platebend._base.errors import InputError
from platebend._base.messages import shown
from platebend._base.units import SYSTEMS
from platebend._model.combinations import NBR_6118, checked_code
from platebend._model.formulas import DEFAULT_FIELDS, MEMBRANE_FIELDS, SOIL_PRESSURE, field_names
from platebend._model.load_cases import LoadCase, checked_cases, checked_name, loads_of
from platebend._model.loads.base import Load
from platebend._model.plate import Plate, bedding_of
from platebend._model.problem import checked_loads
from platebend._model.theories import LINEAR, checked_theory
from platebend._results.envelopes.envelope import Envelope
from platebend._results.fields import Fields
from platebend._results.solution import Solution
from platebend.concrete import Slab, Specification, refuse_floor, solid_material

from .grouping import checked_combinations, factors_named, with_permanent
from .schema import LABELS

MAX_NODES = 10_000_000
MAX_TITLE = 500
DEFAULT_NODES = 51
_OF_LARGE_DEFLECTIONS = (*MEMBRANE_FIELDS, "sigma_1", "von_mises")


@dataclass(frozen=True, kw_only=True)
class Output:
    """How results are shown.

    Parameters
    ----------
    units : {"SI", "US"}
        The engineering units to show.
    digits : int
        Significant digits.
    fields : str or iterable of str, optional
        By default w, Mx, My, Mxy, Qx and Qy.
    grid : pair of int, optional
        The nodes of an export along x and y; by default 51 × 51.
    spacing : float, optional
        In its place, the largest distance between them, in m.
    combination : str, optional
        The name of the combination or the load case to show. By default, all the loads at once.
    """

    units: str = "SI"
    digits: int = 4
    fields: Sequence[str] = DEFAULT_FIELDS
    grid: tuple[int, int] | None = None
    spacing: float | None = None
    combination: str | None = None

    def __post_init__(self) -> None:
        self.__dict__.update(
            units=choice("units", str(self.units).upper(), SYSTEMS),
            digits=whole("digits", self.digits, 1, 15),
            fields=field_names(self.fields),
            combination=None if self.combination is None else checked_name(self.combination),
        )
        if not self.fields:
            raise InputError("fields = [] must name at least one field")
        if self.spacing is not None:
            self.__dict__["spacing"] = positive("spacing", self.spacing, "m")
        if self.grid is not None:
            if self.spacing is not None:
                raise InputError(
                    "grid = {grid} and spacing cannot both be given", grid=shown(self.grid)
                )
            if not isinstance(self.grid, Sequence) or len(self.grid) != 2:
                raise InputError(
                    "grid = {grid} must be two node counts, [nx, ny]", grid=shown(self.grid)
                )
            self.__dict__["grid"] = tuple(whole("grid", n, 2, MAX_NODES) for n in self.grid)

    def node_count(self, plate: Plate) -> float:
        """The size of the output grid.

        Parameters
        ----------
        plate : Plate
            The plate.

        Returns
        -------
        float
            About so many nodes.
        """
        if self.spacing:
            return (plate.a / self.spacing + 1) * (plate.b / self.spacing + 1)
        return self.grid[0] * self.grid[1] if self.grid else DEFAULT_NODES**2


@dataclass(frozen=True, kw_only=True)
class Case:
    """What a case file holds.

    Parameters
    ----------
    plate : Plate
        The plate.
    loads : Load or iterable of Load
        All its loads, up to 10,000. By default, those of `cases`.
    title : str
        At most 500 characters.
    points : sequence of (x, y)
        Where to show values.
    solver : mapping
        Keyword arguments for `solve`.
    output : Output
        How to show the results.
    slab : concrete.Slab, optional
        A concrete slab with loads of its own, and with the sizes and edges of the plate.
    camber : float
        The camber in m, at most l/350.
    cases : sequence of LoadCase
        Their loads must be among `loads`. Any other load is in the case "permanent".
    combinations : mapping
        The user's own by name, each as for `Analysis.envelope`. Each must give every permanent
        case a factor, if only 0.
    code : {"NBR 6118", "EN 1990"}
        Whose factors the named combinations take.
    specification : concrete.Specification, optional
        In place of `slab`: the concrete and the steel of a slab that has this case's loads.
    limits : Limits, optional
        An allowable stress or a deflection limit.
    density : float, optional
        In kg/m³, for the natural frequencies. It adds no load.
    added_mass : float
        In kg/m², for the same.
    project, author, date : str
        For the report's first page, each of at most 500 characters. The date is by default today's.
    """

    plate: Plate
    loads: Load | Iterable[Load] = ()
    title: str = ""
    points: Sequence[tuple[float, float]] = ()
    solver: Mapping[str, Any] = field(default_factory=dict)
    output: Output = field(default_factory=Output)
    slab: Slab | None = None
    camber: float = 0.0
    cases: Sequence[LoadCase] = ()
    combinations: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    code: str = NBR_6118
    specification: Specification | None = None
    limits: Limits | None = None
    density: float | None = None
    added_mass: float = 0.0
    project: str = ""
    author: str = ""
    date: str = ""

    def __post_init__(self) -> None:
        for name, kind in (
            ("plate", Plate),
            ("output", Output),
            *((name, str) for name in LABELS),
            ("slab", Slab | None),
            ("specification", Specification | None),
            ("limits", Limits | None),
            ("combinations", Mapping),
        ):
            if not isinstance(getattr(self, name), kind):
                raise InputError(
                    "{name} = {given} is of the wrong type",
                    name=name,
                    given=shown(getattr(self, name)),
                )
        for name in LABELS:
            text = getattr(self, name)
            if len(text) > MAX_TITLE or any("\ud800" <= char <= "\udfff" for char in text):
                raise InputError(
                    "{name} = {text} must be text of at most {most} characters",
                    name=name,
                    text=shown(text),
                    most=MAX_TITLE,
                )
        self.__dict__.update(
            cases=(cases := checked_cases(self.cases)),
            loads=checked_loads(self.loads) or loads_of(cases),
            code=checked_code(self.code),
            points=tuple((number("x", x, "m"), number("y", y, "m")) for x, y in self.points),
            solver={name: value for name, value in self.solver.items() if value is not None},
            camber=number("camber", self.camber, "m"),
        )
        self.__dict__.update(checked_masses(self.density, self.added_mass))
        if (self.slab or self.specification) and self.is_large:
            raise InputError("theory = 'von_karman' cannot take {part}", part="[concrete]")
        if self.slab and self.specification:
            raise InputError("give either slab or specification, but not both")
        if self.slab or self.specification:
            solid_material(self.plate)
        if self.slab or (self.specification and self.specification.As is not None):
            refuse_floor(self.plate)
        if self.limits and (self.slab or self.specification):
            raise InputError(
                "[limits] cannot go with [concrete]: it knows neither cracking nor creep. For a "
                "stricter deflection limit, give the concrete a shorter span"
            )
        if self.cases or self.combinations:
            self.__dict__["combinations"] = checked_combinations(self.combinations, self.load_cases)
        if self.slab and any(
            getattr(self.slab, n) != getattr(self.plate, n) for n in ("a", "b", "h", "edges")
        ):
            raise InputError("slab must have the same a, b, h and edges as the plate")
        if self.output.node_count(self.plate) > MAX_NODES:
            raise InputError(
                "output: the grid has more than the limit of {most:,} nodes", most=MAX_NODES
            )

    @property
    def is_large(self) -> bool:
        """Whether its `solver` asks for large deflections."""
        return checked_theory(self.solver.get("theory", LINEAR)) != LINEAR

    @property
    def load_cases(self) -> tuple[LoadCase, ...]:
        """The `cases`, with the loads that have none in the case "permanent"."""
        return with_permanent(checked_loads(self.loads), self.cases)

    @property
    def fields(self) -> tuple[str, ...]:
        """Those of the `output`. A foundation and large deflections add theirs to the usual."""
        if self.output.fields != DEFAULT_FIELDS:
            return tuple(self.output.fields)
        more = [SOIL_PRESSURE] * bool(bedding_of(self.plate))
        return (*DEFAULT_FIELDS, *more, *_OF_LARGE_DEFLECTIONS * self.is_large)

    def analyse(self) -> Analysis:
        """Solve the plate under each of its load cases.

        Returns
        -------
        Analysis
            As from `analyse`.
        """
        return analyse(self.plate, self.load_cases, **self.solver)

    def envelope(self, name: str = "ultimate") -> Envelope:
        """The envelope of one of its combinations.

        Parameters
        ----------
        name : str
            That of one of its `combinations`, of a load case, or of a combination of its `code`.

        Returns
        -------
        Envelope
            As from `Analysis.envelope`.
        """
        _, factors = factors_named(name, self.combinations, self.load_cases)
        return self.analyse().envelope(factors, code=self.code)

    def solve(self) -> Solution:
        """Solve the plate under all its loads at once, without the factors of any combination.

        Returns
        -------
        Solution
            As from `solve`.
        """
        return solve(self.plate, self.loads, **self.solver)

    def grid(self, solution: Solution | Envelope) -> Fields:
        """The output fields on the output grid.

        Parameters
        ----------
        solution : Solution or Envelope
            The solved plate.

        Returns
        -------
        Fields
            As from `Solution.grid`.
        """
        output = self.output
        return solution.grid(*grid_nodes(output), spacing=output.spacing, fields=self.fields)


def checked_masses(density: Any, added_mass: Any) -> dict[str, float | None]:
    return {
        "density": None if density is None else positive("density", density, "kg/m³"),
        "added_mass": not_negative("added_mass", added_mass, "kg/m²"),
    }


def grid_nodes(output: Output) -> tuple[int | None, int | None]:
    """Along x and y; None where the spacing sets them."""
    return (None, None) if output.spacing else output.grid or (DEFAULT_NODES, DEFAULT_NODES)
