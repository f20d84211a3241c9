"""The values of fields at points or on a grid."""

from collections.abc import Iterator, Mapping
from typing import Any

from ._errors import InputError
from ._fields import FIELDS, field_name


class MissingField(InputError, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


class Fields(Mapping[str, Any]):
    """Field values by attribute or by key, with their coordinates `x` and `y`.

    From `Solution.grid`, `x` and `y` are 1-D and each field has the shape (len(y), len(x)).
    From `Solution.at`, all have the same shape, or are floats.
    """

    __slots__ = ("_values", "x", "y")

    def __init__(self, x: Any, y: Any, values: dict[str, Any]) -> None:
        self.x, self.y, self._values = x, y, values

    def __getitem__(self, name: str) -> Any:
        if name in self._values:
            return self._values[name]
        try:
            field_name(name)
        except InputError as error:
            raise MissingField(str(error)) from None
        raise MissingField(f"{name} was not computed: ask for it with fields=[{name!r}]")

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except MissingField as error:
            raise AttributeError(str(error)) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name for name in self._values if name in FIELDS)]

    def __repr__(self) -> str:
        if isinstance(self.x, float):
            items = {"x": self.x, "y": self.y, **self._values}
            return f"Fields({', '.join(f'{name}={value:.6g}' for name, value in items.items())})"
        shape = next((values.shape for values in self._values.values()), ())
        return f"<Fields {', '.join(self._values)} of shape {shape}>"
