"""A slab's reinforcement."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from platebend._base.checks import Mask, choice
from platebend._base.errors import warn
from platebend._base.messages import Message
from platebend._base.units import in_output_units
from platebend._model.combinations import NBR_6118, ULTIMATE, has_lower_gamma
from platebend._model.load_cases import LoadCase
from platebend._model.plate import Plate, layout_of
from platebend._results.fields import Fields, masks_of
from platebend._results.sheet import Step, sheet_html, step_lines, verdict_line
from platebend._results.table import Table

from . import _design_sheet as sheet
from . import _design_verdict, _verdict
from . import _strength as strength
from ._designing import Brief, Reinforcement, checked_brief, least_passing, reinforced
from ._floor_design import as_panel, reinforced_floor
from ._layers import Layer
from ._layout import BOTTOM
from ._specification import Specification

_OWN_FACTORS = Message("The design forces are not from the standard's ultimate combination.")


@dataclass(frozen=True)
class Design(Reinforcement):
    """The result of `design`. It prints as a calculation sheet.

    Attributes
    ----------
    layers : tuple of Layer
        Bottom x, bottom y, top x and top y. A floor has them for each bay, and top layers over each
        support.
    shears : tuple of Shear
        For each support, and beside a load if that is worse: `where`, `x`, `y`, `VSd` and `VRd1`
        in N/m, and `ok`. Empty if a layer has no bars.
    deflection : DeflectionCheck or None
        With the steel chosen. None if a layer has no bars, and for a floor.
    bay_deflections : tuple
        For each bay of a floor on walls: `name`, `total`, `live`, their limits, and `ok`.
    unchecked : tuple of str
        The checks that a floor needs and that have no rule here. With any, `ok` is never True.
    least_h : float or None
        If it fails, the least thickness above its own that passes, in whole centimetres.
    gamma_n : float
        The further factor on a cantilever's design forces, or 1.
    use : str
        What sets the least thickness: "floor", "roof" or "cantilever".
    plate : Plate
        The uncracked plate, with Ecs as its modulus.
    specification : Specification
        What it is made of.
    analysis : Analysis
        Its load cases, solved.
    envelope : Envelope
        That of the design forces, without γn.
    cautions : tuple of str
        The warnings from the elastic solution.
    """

    def layer(self, face: str, direction: str) -> Layer:
        """One of the four layers; in a floor, that of its kind which needs the most steel.

        Parameters
        ----------
        face : {"bottom", "top"}
            Its face.
        direction : {"x", "y"}
            That in which its bars run.

        Returns
        -------
        Layer
            Its moment and its bars.
        """
        kind = choice("face", face, ("bottom", "top")), choice("direction", direction, "xy")
        alike = [each for each in self.layers if (each.face, each.direction) == kind]
        return max(alike, key=lambda each: (bool(each.failure), each.As_needed))

    def steel(
        self,
        x: int | ArrayLike | None = None,
        y: int | ArrayLike | None = None,
        *,
        spacing: float | None = None,
    ) -> Fields:
        """The steel that the moments need on a grid, before the minimum.

        Parameters
        ----------
        x, y : int or array_like, optional
            Node counts, edges included, or 1-D arrays of coordinates.
        spacing : float, optional
            In their place, the largest distance between even nodes, in m.

        Returns
        -------
        Fields
            `As_x_bottom`, `As_y_bottom`, `As_x_top` and `As_y_top` in m²/m, at each layer's d. They
            are inf where the section cannot carry its moment. Next to a singular point, the moment
            is at most the layer's Md.
        """
        spec, values, sources = self.specification, {}, {}
        block = strength.StressBlock.of(spec.fck, spec.edition)
        layout = layout_of(self.plate)
        for layer in (self.layer(face, axis) for face in ("bottom", "top") for axis in "xy"):
            name, moment = (f"{stem}{layer.direction}_{layer.face}" for stem in ("As_", "M"))
            side = self.envelope.max if layer.face == BOTTOM else self.envelope.min
            grid = sources[name] = side.grid(x, y, spacing=spacing, fields=moment)
            kind = layer.face, layer.direction
            cap = max(each.Md for each in self.layers if (each.face, each.direction) == kind)
            moments = np.fmin(self.gamma_n * np.abs(grid[moment]), cap)
            d: Any = layer.d
            if layout:
                depths = layout.depth_at(grid.x, grid.y[:, None])
                d = np.where(depths > 0, depths + d - layer.h, np.nan)
            most = block.most_moment(d, strength.ductility_limit(spec.fck))
            areas = strength.steel_for(moments, d, block, spec.fyk)
            values[name] = np.where(moments > most, np.inf, areas)
        return Fields(grid.x, grid.y, values, True, partial(_masks, sources))

    def edge_loads(self) -> Table:
        """Each supported edge's load on its beam, by case and without factors.

        Returns
        -------
        Table
            As from `Analysis.edge_loads`.
        """
        return self.analysis.edge_loads()

    def chapters(self) -> list[tuple[str, list[Step]]]:
        """The calculation sheet.

        Returns
        -------
        list of (str, list of Step)
            Each heading, with its lines as in `DeflectionCheck.steps`.
        """
        return sheet.chapters(self)

    def failures(self) -> list[str]:
        """Why it fails.

        Returns
        -------
        list of str
            One sentence each; none if it is `ok`.
        """
        return _design_verdict.failures(self)

    def reservations(self) -> list[str]:
        """The caveats that are particular to this slab, and make an OK doubtful.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _design_verdict.reservations(self)

    def governing_steps(self) -> list[Step]:
        """The lines of the sheet that decide the verdict.

        Returns
        -------
        list of Step
            The worst of each kind.
        """
        return sheet.governing_steps(self)

    def not_checked(self) -> list[str]:
        """The caveats that say what was left out.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _design_verdict.not_checked(self)

    def caveats(self) -> list[str]:
        """The failures, and whatever limits the verdict.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _design_verdict.caveats(self)

    def explanations(self) -> list[str]:
        """What helps to follow the sheet, and limits nothing.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _design_verdict.explanations(self)

    @property
    def verdict(self) -> str:
        """One line: OK or FAILS, with the caveats."""
        return verdict_line(self.ok, self.reservations(), self.caveats())

    def __str__(self) -> str:
        plate, spec = self.plate, self.specification
        lines = [
            f"Reinforcement to NBR 6118:{spec.edition}",
            f"{plate.a:g} × {plate.b:g} m, h = {plate.h * 100:g} cm, {plate.edges}, "
            f"C{spec.fck / 1e6:g}, fyk = {spec.fyk / 1e6:g} MPa",
        ]
        for heading, steps in self.chapters():
            lines += ["", heading, *step_lines(steps)]
        table = sheet.layer_table(self).to_text()
        return "\n".join([*lines, "", table, "", *self.explanations(), self.verdict])

    def _repr_html_(self) -> str:
        title = f"Reinforcement to NBR 6118:{self.specification.edition}"
        return sheet_html(title, self, self.chapters())


def _masks(sources: dict[str, Fields], _: Fields) -> dict[str, Mask]:
    return {name: mask for name, grid in sources.items() for mask in masks_of(grid).values()}


def design_quietly(brief: Brief) -> tuple[Design, list[Warning]]:
    is_floor = isinstance(brief.plate, Plate) and layout_of(brief.plate)
    given = brief.plate
    brief, slab = checked_brief(brief._replace(plate=as_panel(given)) if is_floor else brief)
    if is_floor:
        found, warnings = reinforced_floor(brief._replace(plate=given), slab)
    else:
        found, warnings = reinforced(brief, slab)
    cautions: list[str] = [
        Message("Warning: {text}", text=in_output_units(w.args[0], "SI")) for w in warnings
    ]
    cautions += [_verdict.TOO_LIGHT] * bool(slab.missing_weight)
    is_lowered = any(has_lower_gamma(case, NBR_6118) for case in brief.cases)
    if not isinstance(brief.factors, str) or found.envelope.name != ULTIMATE or is_lowered:
        cautions.append(_OWN_FACTORS)
    cautions += _verdict.other_modulus(brief.plate, slab.modulus)
    least_h = None if found.ok or is_floor else least_passing(brief, slab)
    return replace(
        Design(**vars(found)), least_h=least_h, cautions=(*cautions, *found.cautions)
    ), warnings


def design(
    plate: Plate,
    cases: LoadCase | Iterable[LoadCase],
    *,
    fck: float,
    camber: float = 0.0,
    combination: Mapping[str, Any] | str = ULTIMATE,
    **options: Any,
) -> Design:
    """Choose a solid slab's bars to NBR 6118, and check its ductility, shear and deflection.

    Parameters
    ----------
    plate : Plate
        A panel or a floor, with its Poisson's ratio. The modulus is the concrete's Ecs.
    cases : LoadCase or iterable of LoadCase
        Its loads without factors, own weight included.
    fck : float
        The characteristic strength in Pa, from 20e6 to 90e6.
    camber : float
        The camber in m, at most l/350.
    combination : mapping or str
        That of the design forces, as for `Analysis.envelope`.
    **options
        Those of `Specification`, such as ``cover=0.025``; and those of `solve`.

    Returns
    -------
    Design
        It prints as a calculation sheet.

    Examples
    --------
    >>> plate = pb.Plate(a=5, b=7, h=0.14, E=26.8e9, nu=0.2)
    >>> dead = pb.LoadCase("dead", [pb.SelfWeight(25e3), pb.Uniform(1e3)])
    >>> live = pb.LoadCase("live", pb.Uniform(2e3), variable=True, psi="office")
    >>> result = pb.concrete.design(plate, [dead, live], fck=30e6, cover=0.025)
    >>> result.ok, round(result.layer("bottom", "x").As_needed * 1e4, 2)
    (True, 3.55)
    """
    own = {
        each.name: options.pop(each.name) for each in fields(Specification) if each.name in options
    }
    given: Any = cases
    brief = Brief(plate, given, Specification(fck=fck, **own), camber, combination, "", options)
    result, warnings = design_quietly(brief)
    for warning in warnings:
        warn(warning)
    return result
