"""The keys of vessel.toml."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from stability.condition import Mode
from stability.vessel import KINDS, Closure, VesselType
from stability.wind import CS
from vessel_config.ballast_schema import BallastEntry
from vessel_config.schema import (
    Amount,
    Density,
    Flag,
    FlowRate,
    Format,
    Length,
    Mass,
    Name,
    Number,
    PlanPoint,
    Point,
    Size,
    Span,
    StatedUnits,
    Table,
    Volume,
    WaterDensity,
    measured_in,
    one_of,
)
from vessel_config.ship_tables import ShipLimits, ShipTables
from vessel_config.solid_schema import MOST_ITEMS, Mirror, SolidEntry
from vessel_config.subdivision_schema import SubdivisionEntry
from vessel_config.table_schema import BookletEntry, Conventions, TankFile, WindMomentEntry
from vessel_config.units import METRIC

AFLOAT = ("operating", "transit", "survival")
AfloatMode = Annotated[str, one_of(*AFLOAT)]
AnyMode = Annotated[str, one_of(*Mode)]
Curve = Annotated[list[PlanPoint], Field(min_length=2), AfterValidator(sorted)]
WindShape = Annotated[str, one_of(*CS)]


def _in_every_mode(limit: object) -> object:
    return limit if isinstance(limit, dict) else {str(mode): limit for mode in Mode}


def _in_every_mode_afloat(limit: object) -> object:
    return limit if isinstance(limit, dict) else dict.fromkeys(AFLOAT, limit)


class HullEntry(SolidEntry):
    wind: WindShape = "hull"
    role: Literal["column", "footing", "mat"] | None = None


class CompartmentEntry(SolidEntry):
    kind: Annotated[str, one_of(*KINDS)]
    density: Density = 1.025
    sounding_at: Point | None = None
    fill_rate: FlowRate | None = None
    permeability: Annotated[Number, Field(ge=0, le=1)] | None = None
    net: Annotated[Number, Field(ge=0.5, le=1)] | None = None
    table: TankFile | None = None
    on_deck: Flag = False
    wind: WindShape | None = None

    def check_solid(self) -> None:
        if self.is_drawn or not self.table:
            super().check_solid()
        if self.table and self.net:
            raise ValueError("its table gives its capacity, so leave out net")
        if self.cut and not self.is_drawn:
            raise ValueError("it needs a solid to be cut")
        if self.wind and not self.on_deck:
            raise ValueError("only a compartment with on_deck = true stands in the wind")
        if self.kind == "hopper" and self.on_deck:
            raise ValueError("a hopper is part of the hull, so it cannot be on deck")
        if self.kind == "hopper" and (self.table or self.net):
            raise ValueError("a hopper spills by its solid, so it takes no table and no net")


class WindageEntry(SolidEntry):
    wind: WindShape
    on: Name | None = None


class CantileverEntry(Table):
    name: Name
    mass: Mass
    at: Point
    direction: Point
    travel: Span
    on: Name | None = None

    @model_validator(mode="after")
    def _goes_somewhere(self) -> Self:
        if not any(self.direction):
            raise ValueError("its direction has no length")
        if not self.travel[0] <= 0 <= self.travel[1]:
            raise ValueError("its travel must include 0, the position that it is drawn in")
        return self


class LegEntry(Table):
    name: Name
    mass: Mass
    at: Point
    tip: Length
    travel: Size
    diameter: Size | None = None
    drag: Amount = 1.0
    inertia: Amount = 2.0
    volume_per_metre: Annotated[Amount, measured_in(volume=1, length=-1)] | None = None
    footing_volume: Volume | None = None


class DoorEntry(Table):
    name: Name
    between: tuple[Name, Name]
    sill: Point | None = None
    door_class: Literal[1, 2, 3] | None = Field(None, alias="class")


class VariableLoadEntry(Table):
    tanks: tuple[Name, ...] | None = Field(default=None, max_length=MOST_ITEMS)
    lines: tuple[Literal["mooring", "tow", "riser"], ...] | None = None
    groups_left_out: tuple[Name, ...] = ()


class ExcusedEntry(Table):
    case: Name
    approval: Name
    rule: Literal["46cfr174", "imo-modu"] = "46cfr174"


class ManualEntry(ShipLimits):
    bottom_damage: Flag = True
    excused: list[ExcusedEntry] = Field(default=[], max_length=MOST_ITEMS)
    variable_load: VariableLoadEntry = VariableLoadEntry()
    trim_method: Literal["free", "fixed"] | None = None
    freeboard: Size | None = None
    storm_minutes: Annotated[Amount, Field(gt=0)] | None = None
    variable_deck_load: Annotated[dict[AnyMode, Mass], BeforeValidator(_in_every_mode)] = Field(default={})
    drafts: dict[AfloatMode, Size] = Field(default={})
    allowable_kg: Annotated[dict[AfloatMode, Curve], BeforeValidator(_in_every_mode_afloat)] = Field(
        default={}
    )


class OpeningEntry(Table):
    name: Name
    at: Point
    closure: Closure
    space: Name | None = None
    automatic: Flag = False
    kind: Literal["door", "hatch"] | None = None
    mirror: Mirror = False


class DamageEntry(Table):
    name: Name
    flood: list[Name] = Field(min_length=1, max_length=100)


class MarkEntry(Table):
    name: Name
    at: PlanPoint


class Lightship(Table):
    mass: Annotated[Mass, Field(gt=0)]
    at: Point


class VesselFile(ShipTables):
    format: Format
    units: StatedUnits = METRIC
    name: Name
    type: VesselType
    water_density: WaterDensity
    rules: list[Name] = Field([], min_length=1)
    main_bulkheads: list[Length] | None = Field(None, max_length=MOST_ITEMS)
    manual: ManualEntry = ManualEntry()
    subdivision: SubdivisionEntry = SubdivisionEntry.model_validate({})
    ballast: BallastEntry = BallastEntry.model_validate({})
    lightship: Lightship
    hull: list[HullEntry] = Field([], max_length=MOST_ITEMS)
    booklet: BookletEntry | None = None
    tables: Conventions = Conventions()
    wind_moment: list[WindMomentEntry] = Field([], max_length=20)
    compartment: list[CompartmentEntry] = Field([], max_length=MOST_ITEMS)
    opening: list[OpeningEntry] = Field([], max_length=MOST_ITEMS)
    windage: list[WindageEntry] = Field([], max_length=MOST_ITEMS)
    damage: list[DamageEntry] = Field([], max_length=MOST_ITEMS)
    mark: list[MarkEntry] = Field([], max_length=MOST_ITEMS)
    door: list[DoorEntry] = Field([], max_length=MOST_ITEMS)
    leg: list[LegEntry] = Field([], max_length=100)
    cantilever: list[CantileverEntry] = Field([], max_length=100)
    warning_band: dict[Name, Amount] = Field(default={})

    @model_validator(mode="after")
    def _floats_on_something(self) -> Self:
        if bool(self.hull) == bool(self.booklet):
            raise ValueError('give either a "hull", as [[hull]], or the tables of a [booklet]')
        if self.booklet and not (self.ship.perpendiculars and self.ship.breadth and self.ship.depth):
            raise ValueError(
                "with a [booklet] for a hull, give the perpendiculars, breadth and depth under [ship]"
            )
        manual = self.manual
        if (
            self.booklet
            and self.booklet.limits_suffice
            and not ((manual.allowable_kg or manual.minimum_gm) and manual.max_list)
        ):
            raise ValueError(
                "booklet.limits_suffice needs max_list, and allowable_kg or minimum_gm, in [manual]"
            )
        return self
