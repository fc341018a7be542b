"""The keys of vessel.toml."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from stability.vessel import KINDS, Closure, VesselType
from stability.wind import CS
from vessel_config.schema import (
    Amount,
    Density,
    Format,
    Name,
    PlanPoint,
    Point,
    Size,
    Span,
    Table,
    WaterDensity,
    one_of,
)

MOST_ITEMS = 5000  # of each kind
WindShape = Annotated[str, one_of(*CS)]


class Box(Table):
    x: Span
    y: Span
    z: Span


class Cylinder(Table):
    start: Point = Field(alias="from")
    to: Point
    diameter: Size


class Prism(Table):
    outline: list[PlanPoint] = Field(min_length=3, max_length=MOST_ITEMS)
    z: Span


class SolidEntry(Table):
    name: Name
    box: Box | None = None
    cylinder: Cylinder | None = None
    prism: Prism | None = None
    mesh: Name | None = None

    @model_validator(mode="after")
    def _one_solid(self) -> Self:
        self.exactly_one_of("box", "cylinder", "prism", "mesh")
        return self


class HullEntry(SolidEntry):
    wind: WindShape = "hull"
    role: Literal["column", "footing", "mat"] | None = None


class CompartmentEntry(SolidEntry):
    kind: Annotated[str, one_of(*KINDS)]
    density: Density = 1.025
    sounding_at: Point | None = None


class WindageEntry(SolidEntry):
    wind: WindShape


class OpeningEntry(Table):
    name: Name
    at: Point
    closure: Closure
    space: Name | None = None


class DamageEntry(Table):
    name: Name
    flood: list[Name] = Field(min_length=1, max_length=100)


class MarkEntry(Table):
    name: Name
    at: PlanPoint


class Lightship(Table):
    mass: Annotated[Amount, Field(gt=0)]
    at: Point


class VesselFile(Table):
    format: Format
    name: Name
    type: VesselType
    water_density: WaterDensity
    trim_method: Literal["free", "fixed"] | None = None
    lightship: Lightship
    hull: list[HullEntry] = Field(min_length=1, max_length=MOST_ITEMS)
    compartment: list[CompartmentEntry] = Field([], max_length=MOST_ITEMS)
    opening: list[OpeningEntry] = Field([], max_length=MOST_ITEMS)
    windage: list[WindageEntry] = Field([], max_length=MOST_ITEMS)
    damage: list[DamageEntry] = Field([], max_length=MOST_ITEMS)
    mark: list[MarkEntry] = Field([], max_length=MOST_ITEMS)
    warning_band: dict[Name, Amount] = Field({})
