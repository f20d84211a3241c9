"""Reinforced concrete slabs to NBR 6118 (2014 and 2023), in SI: their bars and their deflection.

The rules were taken from secondary sources, not from the standard's text. Punching and crack width
are not checked.
"""

from ._check import DeflectionCheck, check_deflection
from ._clauses import (
    branson_inertia,
    camber_limit,
    combination,
    cracked_section,
    cracking_moment,
    creep_factor,
    creep_function,
    initial_modulus,
    live_load_limit,
    lower_tensile_strength,
    masonry_limit,
    mean_tensile_strength,
    psi_factors,
    secant_modulus,
    total_limit,
)
from ._design import Design, design
from ._layers import Layer
from ._search import least, trials
from ._slab import BuildUp, Slab
from ._specification import Specification
from ._strength import (
    cantilever_factor,
    ductility_limit,
    least_thickness,
    minimum_steel,
    neutral_axis,
    nominal_cover,
    required_steel,
    shear_resistance,
)

# For the rest of platebend, and no part of the public surface.
from ._check import check_quietly as check_quietly  # isort: skip
from ._design import design_quietly as design_quietly  # isort: skip
from ._design_sheet import LAYER_HEADINGS as LAYER_HEADINGS  # isort: skip
from ._design_sheet import layer_rows as layer_rows  # isort: skip
from ._designing import Brief as Brief  # isort: skip
from ._scope import refuse_floor as refuse_floor  # isort: skip
from ._scope import refuse_other_loads as refuse_other_loads  # isort: skip
from ._scope import solid_material as solid_material  # isort: skip
from ._specification import depth_of as depth_of  # isort: skip
from ._verdict import too_little_steel as too_little_steel  # isort: skip
from ._specification import slab_of as slab_of  # isort: skip
from ._scope import is_concrete as is_concrete  # isort: skip
from ._verdict import other_modulus as other_modulus  # isort: skip
from ._search import least_check as least_check  # isort: skip

__all__ = [
    "BuildUp",
    "DeflectionCheck",
    "Design",
    "Layer",
    "Slab",
    "Specification",
    "branson_inertia",
    "camber_limit",
    "cantilever_factor",
    "check_deflection",
    "combination",
    "cracked_section",
    "cracking_moment",
    "creep_factor",
    "creep_function",
    "design",
    "ductility_limit",
    "initial_modulus",
    "least",
    "least_thickness",
    "live_load_limit",
    "lower_tensile_strength",
    "masonry_limit",
    "mean_tensile_strength",
    "minimum_steel",
    "neutral_axis",
    "nominal_cover",
    "psi_factors",
    "required_steel",
    "secant_modulus",
    "shear_resistance",
    "total_limit",
    "trials",
]
