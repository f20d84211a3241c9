from .._checks import Array

def solve(
    products: list[tuple[Array, Array]], forces: Array, accuracy: float, threads: int
) -> Array: ...
