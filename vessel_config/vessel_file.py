"""Builds a vessel from vessel.toml."""

import math
from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from stability import solids
from stability.booklet import Booklet, WindMoments
from stability.rules import available, rules_for
from stability.vessel import (
    KINDS,
    DamageCase,
    Door,
    Excuse,
    HullPart,
    Leg,
    Manual,
    Movable,
    Opening,
    VariableLoad,
    Vessel,
    Weight,
)
from stability.wind import Sail
from vessel_config.booklet_file import BookletReader
from vessel_config.compartment_file import compartments_of, imported_tanks, tanks_in_the_wind
from vessel_config.condition_file import check_floodable
from vessel_config.errors import Faults
from vessel_config.files import is_folder, read_toml, recording
from vessel_config.fingerprints import FileSet
from vessel_config.schema import validated
from vessel_config.ship_tables import particulars_from
from vessel_config.solid_file import Draughtsman, names_of, twin_name
from vessel_config.vessel_schema import VesselFile


def vessel_file(path: str | PathLike[str]) -> Path:
    """A vessel is named by its folder or by its vessel.toml."""
    path = Path(path)
    return path / "vessel.toml" if is_folder(path) else path


def load_vessel(path: str | PathLike[str]) -> Vessel:
    """Read a vessel's folder or its vessel.toml. Raises `InputError`."""
    path = vessel_file(path)
    faults = Faults(path)
    vessel = build_vessel(validated(VesselFile, read_toml(path), faults), path.parent, faults)
    faults.raise_any()
    return vessel


def load_with_files(path: str | PathLike[str]) -> tuple[Vessel, FileSet]:
    with recording() as read:
        return load_vessel(path), FileSet.of(vessel_file(path), read)


def build_vessel(file: VesselFile, folder: Path, faults: Faults) -> Vessel:
    """As much of it as can be built: the rest is among the `faults`. Raises if it has no hull."""
    draw = Draughtsman(folder, file.units, faults)
    file = file.model_copy(update={"compartment": [*file.compartment, *imported_tanks(file, draw)]})
    _check_names(file, faults)
    ends, usual = file.ship.perpendiculars, file.tables
    if ends and not usual.trim_length:
        usual = usual.model_copy(update={"trim_length": ends[1] - ends[0]})
    hull = _hull(file, draw)
    whole = len(hull) >= len(names_of(file.hull))
    booklet, wind_moments = _from_booklet(file, BookletReader(draw, usual), faults)
    windage = tuple(Sail(e.name, solid, e.wind, on=e.on) for e, solid in draw.each("windage", file.windage))
    envelope = (
        solids.union([part.solid for part in hull]) if whole and (booklet or not file.booklet) else None
    )
    widths = (envelope.low[1], envelope.high[1]) if envelope else (-math.inf, math.inf)
    spaces = compartments_of(file.compartment, None if booklet else envelope, widths, usual, draw)
    compartments = {space.name: space for space in spaces}
    faults.excused |= set(names_of(file.compartment)) - compartments.keys()
    if envelope is None:
        raise faults.refusal()
    lightship = Weight("lightship", file.lightship.mass, file.lightship.at)
    vessel = Vessel(
        name=file.name,
        type=file.type,
        water_density=file.water_density,
        lightship=lightship,
        hull=tuple(piece for part in hull for piece in _apart(part)),
        compartments=compartments,
        openings=tuple(_openings(file)),
        windage=(*windage, *tanks_in_the_wind(file.compartment, compartments)),
        damage_cases=tuple(DamageCase(case.name, tuple(dict.fromkeys(case.flood))) for case in file.damage),
        marks={mark.name: mark.at for mark in file.mark},
        doors=tuple(Door(**dict(door)) for door in file.door),
        movables={part.name: part for part in _movables(file)},
        main_bulkheads=None if file.main_bulkheads is None else tuple(file.main_bulkheads),
        manual=_manual(file),
        warning_bands=file.warning_band,
        particulars=particulars_from(file, lightship, names_of(file.compartment), faults),
        subdivision=file.subdivision.particulars,
        ballast=file.ballast.system(compartments, faults),
        booklet=booklet,
        wind_moments=wind_moments,
    )
    for name in file.rules:
        faults.known("rules", f"rule set for a {file.type} vessel named", name, available(vessel))
    for mode, draft in file.manual.drafts.items():
        if not envelope.low[2] < draft < envelope.high[2]:
            faults.error(
                f"manual.drafts.{mode}", f"{draft:g} m is not between the bottom and the top of the hull"
            )
    for case in file.damage:
        check_floodable(f'damage "{case.name}"', case.flood, vessel, faults)
    for criterion in file.warning_band:
        faults.known("warning_band", "criterion", criterion, (rule.id for rule in rules_for(vessel)))
    file.subdivision.check(vessel, faults)
    return replace(vessel, notices=tuple(faults.notices), assumed=tuple(draw.assumed))


def _manual(file: VesselFile) -> Manual:
    built: dict[str, Any] = {
        "excused": tuple(Excuse(**dict(excuse)) for excuse in file.manual.excused),
        "variable_load": VariableLoad(**dict(file.manual.variable_load)),
    }
    restricted = file.service == "restricted"
    return Manual(
        tuple(dict.fromkeys(file.rules)), restricted_service=restricted, **dict(file.manual) | built
    )


def _hull(file: VesselFile, draw: Draughtsman) -> tuple[HullPart, ...]:
    if (ship := file.ship).perpendiculars and ship.breadth and ship.depth and file.booklet:
        outline = solids.box(ship.perpendiculars, (-ship.breadth / 2, ship.breadth / 2), (0, ship.depth))
        return (HullPart("hull", outline, "hull"),)
    return tuple(HullPart(e.name, solid, e.wind, e.role) for e, solid in draw.each("hull", file.hull))


def _apart(part: HullPart) -> list[HullPart]:
    """The rule damages each column and footing by itself, though one solid may hold them all."""
    if part.role not in ("column", "footing") or len(pieces := part.solid.pieces()) < 2:
        return [part]
    return [replace(part, name=f"{part.name} {n}", solid=piece) for n, piece in enumerate(pieces, start=1)]


def _from_booklet(
    file: VesselFile, reader: BookletReader, faults: Faults
) -> tuple[Booklet | None, tuple[WindMoments, ...]]:
    booklet, wind_moments = None, []
    if file.booklet and file.ship.perpendiculars:
        with faults.gathering():
            booklet = reader.booklet(file.booklet, file.ship.perpendiculars)
    faults.unique(
        "wind_moment", (f"{entry.knots:g} knots {entry.mode or ''}".strip() for entry in file.wind_moment)
    )
    for entry in file.wind_moment:
        with faults.gathering():
            wind_moments.append(reader.wind_moments(entry))
    return booklet, tuple(wind_moments)


def _check_names(file: VesselFile, faults: Faults) -> None:
    for what in ("hull", "compartment", "windage"):
        faults.unique(what, names_of(getattr(file, what)))
    for what in ("damage", "mark"):
        faults.unique(what, (entry.name for entry in getattr(file, what)))
    faults.unique(
        "door or opening", [door.name for door in file.door] + [each.name for each in _openings(file)]
    )
    movables = [leg.name for leg in file.leg]
    for cantilever in file.cantilever:
        if cantilever.on:  # only one listed earlier, so that none can end up carrying itself
            faults.known(f'cantilever "{cantilever.name}"', "earlier cantilever", cantilever.on, movables)
        movables.append(cantilever.name)
    faults.unique("leg or cantilever", movables)
    for sail in file.windage:
        if sail.on:
            faults.known(f'windage "{sail.name}"', "leg or cantilever", sail.on, movables)
    spaces = names_of(file.compartment)
    for opening in file.opening:
        if opening.space:
            faults.known(f'opening "{opening.name}"', "compartment", opening.space, spaces)
    for door in file.door:
        for space in door.between:
            faults.known(f'door "{door.name}"', "compartment", space, spaces)
    for name in file.manual.variable_load.tanks or ():
        faults.known("manual.variable_load.tanks", "compartment or kind", name, [*spaces, *KINDS])


def _movables(file: VesselFile) -> Iterator[Movable]:
    for leg in file.leg:
        yield Leg(**{**leg.given(), "direction": (0.0, 0.0, -1.0), "travel": (0.0, leg.travel)})
    for part in file.cantilever:
        x, y, z = (component / math.hypot(*part.direction) for component in part.direction)
        yield Movable(part.name, part.mass, part.at, (x, y, z), part.travel, part.on)


def _openings(file: VesselFile) -> Iterator[Opening]:
    twins = {entry.name: twin_name(entry.name, entry.mirror) for entry in file.compartment if entry.mirror}
    twins |= {twin: name for name, twin in twins.items()}
    for entry in file.opening:
        yield (opening := Opening(**{key: value for key, value in entry if key != "mirror"}))
        if entry.mirror:
            (x, y, z), space = entry.at, twins.get(entry.space or "", entry.space)
            yield replace(opening, name=twin_name(entry.name, entry.mirror), at=(x, -y, z), space=space)
