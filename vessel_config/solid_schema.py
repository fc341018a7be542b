"""The keys that draw a solid."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from vessel_config.columns import TableSource
from vessel_config.measures import METRES
from vessel_config.schema import (
    Distance,
    FileName,
    Flag,
    Length,
    Name,
    Number,
    PlanPoint,
    Point,
    Size,
    Span,
    Table,
    named_file,
    one_of,
)

MOST_ITEMS = 5000  # of each kind
DIRECTIONS = {
    "forward": (1, 0, 0),
    "aft": (-1, 0, 0),
    "port": (0, 1, 0),
    "starboard": (0, -1, 0),
    "up": (0, 0, 1),
    "down": (0, 0, -1),
}


def _square(axes: tuple[str, str, str]) -> tuple[str, str, str]:
    if not np.linalg.det([DIRECTIONS[axis] for axis in axes]):
        raise ValueError("one of them must run along the vessel, one across it and one vertically")
    return axes


Direction = Annotated[str, one_of(*DIRECTIONS)]
Axes = Annotated[tuple[Direction, Direction, Direction], AfterValidator(_square)]


class Box(Table):
    x: Span
    y: Span
    z: Span
    radius: Size | None = None
    along: Literal["x", "y", "z"] | None = None  # the way that its rounded edges run

    @model_validator(mode="after")
    def _rounded_along_an_axis(self) -> Self:
        if (self.radius is None) != (self.along is None):
            raise ValueError('to round four of its edges, give their radius, and such as along = "z"')
        return self


class Cylinder(Table):
    start: Point = Field(alias="from")
    to: Point
    diameter: Size


class Cone(Table):
    start: Point = Field(alias="from")
    to: Point
    diameters: tuple[Distance, Distance]

    @model_validator(mode="after")
    def _has_a_width(self) -> Self:
        if not any(self.diameters):
            raise ValueError("one of its diameters must be more than 0")
        return self


class Prism(Table):
    outline: list[PlanPoint] = Field(min_length=3, max_length=MOST_ITEMS)
    x: Span | None = None
    y: Span | None = None
    z: Span | None = None
    taper: Annotated[Number, Field(gt=0, le=100)] = 1.0

    @model_validator(mode="after")
    def _along_one_axis(self) -> Self:
        self.exactly_one_of("x", "y", "z")
        return self


class Placed(Table):
    """How a file's coordinates lie in the vessel. These keys are in the vessel file's own units and axes."""

    axes: Axes | None = None  # where the file's x, y and z point
    origin: Point | None = None  # where the file's origin is
    deck: Length | None = None


class MeshSource(Placed):
    file: FileName
    units: Annotated[str, one_of(*METRES)] | None = None
    half: Flag | None = None
    gap: Distance | None = None
    part: Name | None = None
    tanks: Flag = False


class OffsetsSource(Placed, TableSource):
    fair: Flag = False
    station_spacing: Size | None = None  # where its stations are numbered
    # For a file of figures alone:
    stations: list[Length] = Field(default=[], max_length=MOST_ITEMS)
    waterlines: list[Length] = Field(default=[], max_length=1000)
    half_breadth: Size | None = None  # what the figures are fractions of

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if bool(self.stations) != bool(self.waterlines):
            raise ValueError("give both stations and waterlines, or neither")
        return self


class Shape(Table):
    box: Box | None = None
    cylinder: Cylinder | None = None
    cone: Cone | None = None
    prism: Prism | None = None
    mesh: Annotated[MeshSource, BeforeValidator(named_file)] | None = None
    offsets: Annotated[OffsetsSource, BeforeValidator(named_file)] | None = None

    @property
    def is_drawn(self) -> bool:
        return any(getattr(self, key) for key in Shape.model_fields)

    @model_validator(mode="after")
    def _one_solid(self) -> Self:
        self.check_solid()
        return self

    def check_solid(self) -> None:
        self.exactly_one_of(*Shape.model_fields)


def _true_or_a_name(value: object) -> object:
    if not isinstance(value, bool | str) or value == "":
        raise ValueError("give the name of its twin on the other side, or true to have it named")
    return value


Mirror = Annotated[Flag | Name, BeforeValidator(_true_or_a_name)]


class SolidEntry(Shape):
    name: Name
    within: Shape | None = None
    cut: list[Shape] = Field(default=[], max_length=200)
    mirror: Mirror = False
