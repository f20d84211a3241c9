from collections.abc import Sequence

from platebend._base.checks import Array

def is_symmetric(nodes: Array, length: float) -> bool: ...
def mirror(
    outs: Sequence[Array], rows: int, columns: int, signs: Sequence[tuple[int, ...]], threads: int
) -> None: ...
