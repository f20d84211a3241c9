"""Diagrams, on matplotlib. Each function takes `ax=`, and none calls `show`.

Plates are taken to be in SI, and are drawn in engineering units: `units="SI"` or `"US"`.
"""

from ._charts import convergence, load_deflection, table
from ._concrete import slab_deflection
from ._contours import field, sheet, surface
from ._lines import reactions, section
from ._modes import modes
from ._sketch import sketch
from ._steel import steel

# For the rest of platebend, and no part of the public surface.
from ._contours import FOOTNOTE as FOOTNOTE  # isort: skip
from ._contours import sheet_axes as sheet_axes  # isort: skip
from ._steel import steel_axes as steel_axes  # isort: skip
from ._contours import sheet_layout as sheet_layout  # isort: skip
from ._sketch import number_supports as number_supports  # isort: skip
from ._steel import draw_layer as draw_layer  # isort: skip
from ._steel import mapped_layers as mapped_layers  # isort: skip
from ._steel import steel_grid as steel_grid  # isort: skip
from ._style import symbol as symbol  # isort: skip

__all__ = [
    "convergence",
    "field",
    "load_deflection",
    "modes",
    "reactions",
    "section",
    "sheet",
    "sketch",
    "slab_deflection",
    "steel",
    "surface",
    "table",
]
