from platebend._base.checks import Array

def solve(
    products: list[tuple[Array, Array]],
    by_row: tuple[Array, Array],
    by_column: tuple[Array, Array],
    probes: tuple[Array, Array, Array],
    diagonal: Array,
    forces: Array,
    accuracy: float,
    max_steps: int,
    threads: int,
) -> tuple[Array, float]: ...
