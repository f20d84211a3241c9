"""A floor's bars, bay by bay and over each support. The rules are in docs/floors.md."""

from collections.abc import Iterator
from dataclasses import replace

from platebend._analysis.analyse import Analysis, CaseSolutions
from platebend._analysis.cautions import convergence_cautions
from platebend._analysis.envelope_cautions import envelope_cautions
from platebend._base.errors import TheoryWarning, UnitWarning
from platebend._base.messages import Message
from platebend._model.combinations import NBR_6118, families_of
from platebend._model.loads.kinds import Line
from platebend._model.plate import Plate, layout_of
from platebend._results.envelopes.envelope import envelope_peaks, envelope_workings
from platebend._results.peaks.design_values import AWAY_FROM_CORNERS, SPREAD_POINTS

from . import _strength as strength
from . import _verdict
from ._designing import Brief, Reinforcement
from ._floor_deflection import bay_deflections, without_rule
from ._floor_shear import floor_shears
from ._layers import Layer, with_bars
from ._layout import AT_SIMPLE_EDGE, BOTTOM, HOGGING, MAIN, TOP, TWO_WAY, Role
from ._regions import Moment, Region, Regions
from ._scope import solid_material
from ._slab import Slab, slips_of
from ._specification import Specification

_NEGLIGIBLE = 0.01  # of the least moment: a bay with no more hogging than this needs no top steel
_PUNCHING = Message("Punching at the columns is not checked, and often governs a flat slab.")
_BEAMS = Message("The beams themselves are not designed; only their forces are given.")
_CRACKED_WALLS = Message(
    "The slab cracks over a wall. The deflection check softens only the spans, so it may be low."
)


def as_panel(plate: Plate) -> Plate:
    """A panel of the floor's size and material, which can hold its loads to be checked."""
    modulus, nu = solid_material(plate)
    return Plate(a=plate.a, b=plate.b, h=plate.h, E=modulus, nu=nu)


def _role(region: Region, face: str) -> Role:
    if face == BOTTOM:
        (bay,) = region.bays
        return TWO_WAY if bay.is_walled and max(bay.spans) <= 2 * min(bay.spans) else MAIN
    track = region.track
    return AT_SIMPLE_EDGE if track and track.is_edge and not track.k_slope else HOGGING


def _layers(
    regions: Regions, specification: Specification, notes: tuple[str, ...]
) -> Iterator[Layer]:
    """`notes` are those of every layer."""
    jobs = [(bay, face, (0, 1)) for bay in regions.bays for face in (BOTTOM, TOP)]
    jobs += [(wall, TOP, (wall.track.axis,)) for wall in regions.walls if wall.track]  # type: ignore[misc]
    jobs += [(column, TOP, (0, 1)) for column in regions.columns]
    for region, face, axes in jobs:
        peaks = [(axis, peak) for axis in axes for peak in regions.peaks(region, face, axis)]
        for h in sorted({peak.h for _, peak in peaks}):
            blanks = [_blank(regions, region, face, *each) for each in peaks if each[1].h == h]
            over = 0.0
            for blank in sorted(blanks, key=lambda layer: -layer.Md):
                least = strength.least_moment(h, specification.fck, specification.edition)
                if face == BOTTOM or region not in regions.bays or blank.Md > _NEGLIGIBLE * least:
                    blank = replace(blank, region=region.name, over=over, notes=blank.notes + notes)
                    yield (layer := with_bars(blank, h, specification))
                    over = 0.0 if layer.failure else layer.bar


def _blank(regions: Regions, region: Region, face: str, axis: int, peak: Moment) -> Layer:
    factor = strength.cantilever_factor(peak.h) if region.overhangs else 1.0
    name, sign = f"M{'xy'[axis]}_{face}", 1 if face == BOTTOM else -1
    combination = regions.fields.governing(name, sign, peak.x, peak.y)
    notes = (AWAY_FROM_CORNERS,) * peak.is_design_value
    place = peak.x, peak.y, combination, notes, _role(region, face)
    return Layer(face, "xy"[axis], factor * peak.size, *place, h=peak.h, gamma_n=factor)


def reinforced_floor(brief: Brief, slab: Slab) -> tuple[Reinforcement, list[Warning]]:
    """`slab` is the panel that stands for its material."""
    plate, specification = replace(brief.plate, E=slab.modulus), brief.specification
    layout = layout_of(plate)
    assert layout is not None
    solutions = CaseSolutions(plate, brief.cases, brief.options)
    families, notes = families_of(brief.factors, brief.cases, NBR_6118, brief.name)
    envelope = solutions.envelope(families)
    members = envelope_workings(envelope).members
    points = tuple(frozenset(p for p in each.problem.parcels if p.is_point) for each in members)
    regions = Regions(envelope_peaks(envelope).with_spread_loads(points), layout)
    layers = list(_layers(regions, specification, (SPREAD_POINTS,) * any(points)))
    no_rule, shears, sags = without_rule(plate, layout, regions.bays, slab, brief.camber), [], []
    if not any(layer.failure for layer in layers):
        shears = floor_shears(regions, layers, specification)
        sags = [] if no_rule else bay_deflections(solutions, regions.bays, layers, slab)
    has_beams = any(track.EI for track in layout.tracks)
    use = Message("cantilever") if any(bay.overhangs for bay in regions.bays) else specification.use
    on_beams = all(
        any(t.EI and t.box.distance(p.box) == 0 for t in layout.tracks) for p in layout.posts
    )
    cracks = any(layer.face == TOP and sags and layer.Md / 1.4 > sags[0].Mr for layer in layers)
    has_walls = not slab.masonry and any(isinstance(load, Line) for load in slab.further)
    result = Reinforcement(
        plate=plate,
        specification=specification,
        analysis=Analysis(solutions),
        envelope=envelope,
        gamma_n=max(layer.gamma_n for layer in layers),
        use=use if on_beams else Message("flat slab"),
        layers=tuple(layers),
        shears=tuple(shears),
        deflection=None,
        cautions=(_CRACKED_WALLS,) * bool(cracks) + (_verdict.UNASKED_MASONRY,) * has_walls,
        bay_deflections=tuple(sags),
        unchecked=(*[_PUNCHING] * bool(layout.posts), *no_rule, *[_BEAMS] * has_beams),
    )
    warnings: list[Warning] = [*map(UnitWarning, slips_of(slab)), *map(TheoryWarning, notes)]
    return result, warnings + convergence_cautions(members) + envelope_cautions(envelope)
