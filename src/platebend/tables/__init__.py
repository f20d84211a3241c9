"""Design tables, computed on demand. No printed table is stored."""

from ._coefficients import coefficients
from ._comparison import compare
from ._marcus import marcus

__all__ = ["coefficients", "compare", "marcus"]
