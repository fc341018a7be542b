"""What the file formats have in common, and pydantic's findings put into plain words."""

import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
)
from pydantic_core import ErrorDetails

from vessel_config.errors import Faults, nearest
from vessel_config.units import METRIC, SYSTEMS, WORTH, Units, units_named

FORMAT = 1


def _printable(name: str) -> str:
    if any(unicodedata.category(letter) == "Cc" for letter in name):
        raise ValueError("a name cannot hold a control character")
    return name


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] >= span[1]:
        raise ValueError(f"it must run from low to high, not from {span[0]:g} to {span[1]:g}")
    return span


def _readable(version: int) -> int:
    if version != FORMAT:
        raise ValueError(f"this keelwatch reads format {FORMAT}, not {version}")
    return version


def named_file(source: object) -> object:
    """A file's name alone stands for a table with only the key `file`."""
    return {"file": source} if isinstance(source, str) else source


@dataclass(frozen=True, eq=False)
class Conversion:
    powers: dict[str, int]

    def __call__(self, value: object, info: ValidationInfo) -> object:
        if info.context in (None, METRIC) or isinstance(value, bool) or not isinstance(value, int | float):
            return value
        worth = math.prod(getattr(info.context, name) ** power for name, power in self.powers.items())
        return value * worth if abs(value) < 1e100 else value


def measured_in(**powers: int) -> BeforeValidator:
    """Converts from the file's units, before any bounds apply. A moment has mass=1, length=1."""
    return BeforeValidator(Conversion(powers))


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Whole = Annotated[int, Field(strict=True)]
Flag = Annotated[bool, Field(strict=True)]
Amount = Annotated[Number, Field(ge=0, le=1e7)]  # never converted: a time, a ratio, a coefficient
Signed = Annotated[Number, Field(ge=-1e9, le=1e9)]

Length = Annotated[Number, Field(ge=-1e4, le=1e4), measured_in(length=1)]
Size = Annotated[Number, Field(gt=0, le=1e4), measured_in(length=1)]
Distance = Annotated[Number, Field(ge=0, le=1e4), measured_in(length=1)]
Area = Annotated[Amount, measured_in(length=2)]
Volume = Annotated[Amount, measured_in(volume=1)]
Mass = Annotated[Amount, measured_in(mass=1)]
SignedMass = Annotated[Number, Field(ge=-1e7, le=1e7), measured_in(mass=1)]
Force = Annotated[Amount, measured_in(force=1)]  # tonnes-force
SignedForce = Annotated[Signed, measured_in(force=1)]
Moment = Annotated[Signed, measured_in(mass=1, length=1)]
FlowRate = Annotated[Number, Field(gt=0, le=1e7), measured_in(volume=1)]  # an hour
Power = Annotated[Amount, measured_in(power=1)]  # kW
Density = Annotated[Number, Field(gt=0, le=10), measured_in(density=1)]  # a larger figure is in other units
WaterDensity = Annotated[Number, Field(ge=0.9, le=1.3), measured_in(density=1)]
StatedUnits = Annotated[
    Units,
    PlainValidator(units_named),
    WithJsonSchema(
        {
            "anyOf": [
                {"enum": list(SYSTEMS)},
                {
                    "type": "object",
                    "properties": {quantity: {"enum": list(units)} for quantity, units in WORTH.items()},
                    "additionalProperties": False,
                },
            ]
        }
    ),
]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_printable)]
FileName = Annotated[str, Field(min_length=1, max_length=1000), AfterValidator(_printable)]
Point = tuple[Length, Length, Length]
PlanPoint = tuple[Length, Length]
Span = Annotated[PlanPoint, AfterValidator(_rising)]
Range = Annotated[tuple[Number, Number], AfterValidator(_rising)]
Format = Annotated[Whole, AfterValidator(_readable)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    def given(self) -> dict[str, Any]:
        """Return its values by key, without those that are None."""
        return {key: value for key, value in self if value is not None}

    def exactly_one_of(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            found = f"it has {' and '.join(given)}" if given else "it has none"
            raise ValueError(f"give one of {', '.join(keys[:-1])} or {keys[-1]}; {found}")


Model = TypeVar("Model", bound=Table)


def validated(model: type[Model], document: Any, faults: Faults) -> Model:
    """In keelwatch's own units. A model with a key `units` converts every quantity in and under it."""
    units = METRIC
    if "units" in model.model_fields and isinstance(document, dict) and "units" in document:
        try:
            units = units_named(document["units"])
        except ValueError as unknown:
            raise faults.fatal("units", str(unknown)) from None
    try:
        return model.model_validate(document, context=units)
    except ValidationError as error:
        for finding in error.errors(include_url=False):
            place, cause = _explained(finding, model, document)
            converted = units != METRIC and finding["type"].startswith(("greater_than", "less_than"))
            faults.error(place, cause + " (in metric units)" * converted)
        raise faults.refusal() from error


def _explained(finding: ErrorDetails, model: type[Table], document: Any) -> tuple[str, str]:
    path, kind, given = finding["loc"], finding["type"], finding["input"]
    if kind == "extra_forbidden":
        keys = _keys_at(model, path[:-1])
        hint = nearest(str(path[-1]), keys) or f" The keys here are {', '.join(keys)}."
        return _place(path[:-1], document), f'unknown key "{path[-1]}".{hint}'
    if kind == "missing":
        cause = "it has too few values" if isinstance(path[-1], int) else f'the key "{path[-1]}" is missing'
        return _place(path[:-1], document), cause
    message = finding["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if kind in ("model_type", "dict_type"):
        message = "it should be a table, such as { key = value }"
    message = message.replace("a valid tuple", "a list").replace("Tuple", "it").replace("List", "it")
    shown = "" if kind == "value_error" or isinstance(given, dict | list) else f", not {given!r:.60}"
    return _place(path, document), message.replace(" after validation", "") + shown


def _place(path: tuple[int | str, ...], document: Any) -> str:
    """Such as `compartment "WB3OP", box.x`."""
    place, joint = "", ""
    for step in path:
        try:
            document = document[step]
        except (LookupError, TypeError):
            break
        if isinstance(step, str):
            place, joint = place + joint + step, "."
        elif isinstance(document, dict):
            name = document.get("name")
            place, joint = (
                place + (f' "{name:.80}"' if isinstance(name, str) else f" number {step + 1}"),
                ", ",
            )
    return place


def _keys_at(model: type[Table], path: tuple[int | str, ...]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for index, step in enumerate(path):
        if isinstance(step, str) and step in fields:
            for inner in _tables_in(fields[step].annotation):
                return _keys_at(inner, path[index + 1 :])
    return list(fields)


def _tables_in(annotation: Any) -> Iterator[type[Table]]:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for argument in get_args(annotation):
        yield from _tables_in(argument)


@dataclass(frozen=True)
class Choice:
    words: tuple[str, ...]

    def __call__(self, word: str) -> str:
        if word not in self.words:
            raise ValueError(f'"{word}" is not one of {", ".join(self.words)}.{nearest(word, self.words)}')
        return word


def one_of(*choices: str) -> AfterValidator:
    return AfterValidator(Choice(choices))
