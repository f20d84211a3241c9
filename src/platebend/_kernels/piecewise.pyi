import numpy as np
from numpy.typing import NDArray

from platebend._base.checks import Array

def window(knots: Array, starts: NDArray[np.intc], x: Array) -> tuple[int, int]: ...
def table(knots: Array, starts: NDArray[np.intc], x: Array) -> Array: ...
def evaluate(
    x_knots: Array,
    x_starts: NDArray[np.intc],
    y_knots: Array,
    y_starts: NDArray[np.intc],
    coefficients: Array,
    x: Array,
    y: Array,
    threads: int,
) -> Array: ...
