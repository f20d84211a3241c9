"""The equations for this method, these edges and these loads."""

from collections.abc import Callable

from platebend._base.messages import Message
from platebend._methods.series.levy import textbook_frame
from platebend._model.law import NO_MEMBRANE
from platebend._model.loads.base import Load
from platebend._model.plate import layout_of
from platebend._model.problem import Problem, checked_loads, pose
from platebend._present.summary import Summary
from platebend._results.solution import Solution, workings_of

from . import equations, expansions
from .document import Document

Loads = tuple[Load, ...]


def _levy(document: Document, problem: Problem, loads: Loads) -> None:
    x, y, a = ("y", "x", "b") if textbook_frame(problem).turned else ("x", "y", "a")
    document.paragraph(
        "The edges ${x} = 0$ and ${x} = {a}$ are simply supported, so a sine series along ${x}$ "
        "meets their conditions term by term:",
        x=x,
        a=a,
    )
    document.equation(
        f"w = sum_(m=1)^oo Y_m ({y}) sin alpha_m {x}, quad q = sum_(m=1)^oo p_m ({y}) sin "
        f"alpha_m {x}, "
        f"quad alpha_m = (m pi) / {a}"
    )
    document.paragraph("Each term then obeys an ordinary differential equation,")
    if problem.is_classical:
        _classical_mode(document, y, "b" if a == "a" else "a")
    else:
        _general_mode(document, problem, x, y)
    expansions.write(document, problem.plate, loads, (x, y), is_double=False)


def _general_mode(document: Document, problem: Problem, x: str, y: str) -> None:
    across, twisting = (
        ("D_22" if x == "x" else "D_11", "H") if problem.plate.stiffness else ("D", "D")
    )
    pull = f" + N_{y}" * (problem.membrane != NO_MEMBRANE)
    rest = equations.resistance(problem, x, "")
    document.equation(
        f"{across} Y''''_m - (2 {twisting} alpha_m^2{pull}) Y''_m + ({rest}) Y_m = p_m"
    )
    document.paragraph(
        "whose solution is a particular one, $Y_m^*$, plus four waves. They decay from the other "
        "two edges at the rates $lambda$, which may be complex, and meet the conditions there."
    )
    document.equation(f"{across} lambda^4 - (2 {twisting} alpha_m^2{pull}) lambda^2 + {rest} = 0")


def _classical_mode(document: Document, y: str, width: str) -> None:
    document.equation("Y''''_m - 2 alpha_m^2 Y''_m + alpha_m^4 Y_m = p_m slash D")
    document.paragraph(
        "whose solution is a particular one, $Y_m^*$, plus four functions. Their constants follow "
        "from the conditions on the other two edges."
    )
    far = f"({width} - {y})"
    document.equation(
        f"Y_m = Y_m^* + (A_m + B_m alpha_m {y}) e^(-alpha_m {y}) + "
        f"(C_m + D_m alpha_m {far}) e^(-alpha_m {far})"
    )
    document.equation(
        f"Y_m^* ({y}) = 1 / (4 D alpha_m^3) integral p_m (s) (1 + alpha_m abs({y} - s)) "
        f"e^(-alpha_m abs({y} - s)) dif s"
    )


def _navier(document: Document, problem: Problem, loads: Loads) -> None:
    document.paragraph(
        "All four edges are simply supported, so each term of a double sine series meets them:"
    )
    document.equation(
        "q = sum_(m=1)^oo sum_(n=1)^oo q_(m n) sin alpha_m x sin beta_n y, quad "
        "alpha_m = (m pi) / a, quad beta_n = (n pi) / b"
    )
    resistance = equations.resistance(problem)
    document.equation(
        f"w = sum_(m=1)^oo sum_(n=1)^oo q_(m n) / ({resistance}) sin alpha_m x sin beta_n y"
    )
    expansions.write(document, problem.plate, loads, ("x", "y"), is_double=True)


def _ritz(document: Document, problem: Problem, _: Loads) -> None:
    document.paragraph(
        "Of all shapes that meet the supports, the true one has the least potential energy,"
    )
    document.equation(equations.energy(problem))
    if problem.is_large:
        document.paragraph(
            "All three displacements are piecewise polynomials, on elements that shrink toward the "
            "edges. Newton's method follows the load in steps, and the last state is stable."
        )
        return
    if layout_of(problem.plate):
        document.paragraph(
            "Each zone has its own rigidity, and each spring and beam adds its own energy. The "
            "shape is sought among polynomials with continuous slopes, on rectangular cells that "
            "shrink toward the singular points."
        )
        return
    document.paragraph(
        "The shape is sought as below. $X_i$ and $Y_j$ are smooth piecewise polynomials, on "
        "elements "
        "that shrink toward the edges. Local loads are carried by $w_0$, the exact series solution "
        "for the same plate with two opposite edges simply supported."
    )
    document.equation(
        "w = w_0 + sum_i sum_j c_(i j) X_i (x) Y_j (y), quad (partial Pi) / (partial c_(i j)) = 0"
    )


def _differences(document: Document, *_: object) -> None:
    document.paragraph(
        "On an even grid, central differences replace the derivatives. That links each node with "
        "twelve neighbours; ghost nodes outside the plate carry the edge conditions. The error "
        "falls with the square of the spacing."
    )
    document.equation(
        "(delta_x^4 w) / (Delta x^4) + 2 (delta_x^2 delta_y^2 w) / (Delta x^2 Delta y^2) + "
        "(delta_y^4 w) / (Delta y^4) = q / D, quad delta_x^2 w_(i j) = w_(i-1,j) - 2 w_(i j) + "
        "w_(i+1,j)"
    )


def _elements(document: Document, problem: Problem, _: Loads) -> None:
    document.paragraph(
        "The plate is divided into equal Bogner–Fox–Schmit rectangles. In each, $w$ is a bicubic "
        "with continuous slopes, and the nodal values minimise the potential energy,"
    )
    document.equation(equations.energy(problem))


_METHODS: dict[str, tuple[str, Callable[[Document, Problem, Loads], None]]] = {
    "levy": (Message("Lévy's method"), _levy),
    "navier": (Message("Navier's method"), _navier),
    "ritz": (Message("The Ritz method"), _ritz),
    "fdm": (Message("Finite differences"), _differences),
    "fem": (Message("Finite elements"), _elements),
}


def write(document: Document, summary: Summary) -> None:
    """An envelope's load cases are all solved alike, so their sum stands for them."""
    result, loads = summary.result, checked_loads(summary.case.loads)
    problem = (
        workings_of(result).problem if isinstance(result, Solution) else pose(result.plate, loads)
    )
    document.heading("Theory")
    equations.write(document, problem)
    title, describe = _METHODS[result.method]
    document.heading(title, 2)
    describe(document, problem, loads)
