"""The natural frequencies and the buckling factors, for a case that has their data."""

from platebend._present.overview import Overview

from .document import Document
from .figures import Pictures

_EQUATIONS = {
    "frequencies": "K w = (2 pi f)^2 M w",
    "factors": "(K + lambda K_N) w = 0, quad k = (lambda N b^2) / (pi^2 D)",
}


def write(document: Document, overview: Overview, pictures: Pictures) -> None:
    for summary in overview.modes:
        document.heading(summary.title)
        document.paragraph(
            "$K$ is the plate's stiffness, $M$ its mass, and $K_N$ the work of the in-plane "
            "forces. The estimated relative error of the values is {error}.",
            error=document.small(summary.modes.error),
        )
        document.equation(_EQUATIONS[next(iter(summary.columns))])
        header = [document.say("mode"), *map(document.message, summary.headings)]
        rows = enumerate(zip(*summary.columns.values(), strict=True), 1)
        cells = [[str(number), *map(document.number, row)] for number, row in rows]
        document.table(header, cells, "l" + "r" * len(summary.columns))
        document.note(" ".join(map(document.message, summary.notes)))
        pictures.modes(summary.modes)
