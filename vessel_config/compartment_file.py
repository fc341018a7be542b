"""Builds compartments: from solids, from the yard's tables, and from the tanks of a GHS file."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from stability.solids import GeometryError, Solid
from stability.tank_tables import TankTable
from stability.vessel import KINDS, Compartment
from stability.wind import Sail
from vessel_config.errors import InputError
from vessel_config.files import beside, read_bytes
from vessel_config.geometry import ghs
from vessel_config.geometry.drawing import LARGEST_MESH
from vessel_config.geometry.placing import in_vessel, is_ghs
from vessel_config.measures import METRES
from vessel_config.solid_file import Draughtsman, names_of, twin_name
from vessel_config.solid_schema import MeshSource
from vessel_config.table_schema import Conventions, following
from vessel_config.tank_table import read_tank_table
from vessel_config.vessel_schema import CompartmentEntry, VesselFile

OUTSIDE, OUTSIDE_OF_A_MESH = 0.97, 0.05  # of a tank: a box is often drawn large, for the hull to trim
FLUIDS = {
    "salt": "ballast",
    "sea": "ballast",
    "ballast": "ballast",
    "drill": "drill-water",
    "pot": "potable-water",
    "fresh": "fresh-water",
    "lub": "lube-oil",
    "hyd": "lube-oil",
    "fuel": "fuel",
    "diesel": "fuel",
    "gas": "fuel",
    "mud": "mud",
    "brine": "brine",
}


class ImportedTank(CompartmentEntry):
    """A tank of a GHS file, which does not say whether it is in the hull or on deck."""


def imported_tanks(file: VesselFile, draw: Draughtsman) -> Iterator[CompartmentEntry]:
    """The tanks of each GHS hull that asks for them, but for those that the file lists itself."""
    listed = {entry.name.upper() for entry in file.compartment}
    listed |= {entry.mesh.part.upper() for entry in file.compartment if entry.mesh and entry.mesh.part}
    for hull in file.hull:
        if not (hull.mesh and hull.mesh.tanks and is_ghs(hull.mesh)):
            continue
        try:
            parts = ghs.parts_in(read_bytes(beside(draw.folder, hull.mesh.file), LARGEST_MESH))
        except (GeometryError, InputError):
            continue  # drawing the hull reports it
        for part in parts.values():
            if part.type == ghs.TANK and part.name.upper() not in listed:
                try:
                    yield _tank(part, hull.mesh, draw)
                except GeometryError as error:
                    draw.faults.error(f'hull "{hull.name}"', f"{hull.mesh.file} is not usable: {error}")


def _tank(part: ghs.Part, hull: MeshSource, draw: Draughtsman) -> CompartmentEntry:
    if not (0 < part.density <= 10 and 0 < part.effectiveness <= 1 and part.name and part.name.isprintable()):
        raise GeometryError(
            f"its tank {part.name!r:.60} has a faulty name, specific gravity or effectiveness"
        )
    kind = next((kind for word, kind in FLUIDS.items() if word in part.fluid.lower()), "liquid-cargo")
    draw.assume(
        f'compartment "{part.name}"', hull.file, [f"it holds {part.fluid!r:.40}, so its kind is {kind}"]
    )
    pipe = None if part.pipe is None else in_vessel(part.pipe, hull, METRES[hull.units or "ft"], ghs.AXES)
    return ImportedTank.model_construct(
        name=part.name,
        mesh=hull.model_copy(update={"part": part.name, "tanks": False, "deck": None}),
        kind=kind,
        density=part.density,
        net=part.effectiveness,
        sounding_at=None if pipe is None else tuple(pipe.tolist()),
    )


def compartments_of(
    entries: Sequence[CompartmentEntry],
    hull: Solid | None,
    widths: tuple[float, float],
    usual: Conventions,
    draw: Draughtsman,
) -> Iterator[Compartment]:
    """Those that can be built, clipped to the hull if its shape is known. `widths` are its extremes in y."""
    inside = hull.manifold if hull else None
    for entry in entries:
        place = f'compartment "{entry.name}"'
        drawn = draw.solid(place, entry) if entry.is_drawn else None
        if entry.is_drawn and not drawn:
            continue
        if isinstance(entry, ImportedTank) and drawn and hull and _stands_on(drawn, hull):
            entry = entry.model_copy(update={"on_deck": True})
            draw.assumed.append(draw.faults.line(place, "it lies outside the hull, so it is a tank on deck"))
        table = None
        for twin in (False, True)[: 1 + bool(entry.mirror)]:
            name, pipe, solid = entry.name, entry.sounding_at, drawn
            if twin:
                name, solid = twin_name(name, entry.mirror), solid and solid.mirrored()
                pipe, table = pipe and (pipe[0], -pipe[1], pipe[2]), table and table.mirrored()
            try:
                if solid and hull and not entry.on_deck:
                    whole, solid = solid, _within(solid, Solid.of(inside ^ solid.manifold), hull)
                    if (outside := 1 - solid.volume / whole.volume) > (
                        OUTSIDE_OF_A_MESH if entry.mesh else OUTSIDE
                    ):
                        draw.faults.notice(
                            f'compartment "{name}"',
                            f"{outside:.0%} of it lies outside the hull, and is cut off",
                        )
                if entry.table and not twin:
                    table = _table(
                        entry, pipe[2] if pipe else float(solid.low[2]) if solid else None, usual, draw
                    )
                space = _compartment(entry, solid, table, pipe, widths)
            except (GeometryError, InputError) as error:
                draw.faults.error(f'compartment "{name}"', str(error))
                break
            yield replace(space, name=name)


def _stands_on(tank: Solid, hull: Solid) -> bool:
    """Whether it lies mostly outside the hull, or rises out of it by more than a fault in drawing would."""
    outside = tank.without(hull)
    if outside.volume < OUTSIDE_OF_A_MESH * tank.volume:
        return False
    height = tank.high[2] - tank.low[2]
    return outside.volume > tank.volume / 2 or bool(outside.low[2] > tank.low[2] + height / 4)


def _table(entry: CompartmentEntry, foot: float | None, usual: Conventions, draw: Draughtsman) -> TankTable:
    assert entry.table
    table, notices, assumed = read_tank_table(
        following(entry.table, usual), draw.folder, draw.units, entry.density, foot, entry.is_drawn
    )
    if not entry.is_drawn:
        if table.centres is None:
            raise GeometryError("it has no solid, so its table needs the columns LCG, TCG and VCG")
        if KINDS[entry.kind].shifts and (table.inertias is None or not table.inertias[:, 0].any()):
            raise GeometryError("it has no solid, so its table needs free-surface moments, headed IT or FSM")
        if abs(table.centres).max() > 1e4:
            raise GeometryError("its table's centres are over 10 km away. State their unit, as in LCG (mm)")
    if not entry.sounding_at:
        assumed.append("the pipe is at the tank's centre")
    draw.faults.notices += [notice for notice in notices if "Check the names" not in notice]
    draw.assume(f'compartment "{entry.name}"', entry.table.file, assumed)
    return table


def _compartment(
    entry: CompartmentEntry,
    solid: Solid | None,
    table: TankTable | None,
    pipe: tuple[float, float, float] | None,
    widths: tuple[float, float],
) -> Compartment:
    drawn = solid is not None
    if solid is None:
        assert table
        y = float(table.centre(table.capacity)[1])
        solid = table.stand_in(pipe[2] if pipe else table.bottom, 2 * min(y - widths[0], widths[1] - y))
    x, y, _ = solid.centroid.tolist()
    return Compartment(
        entry.name,
        solid,
        entry.kind,
        entry.density,
        pipe or (x, y, float(solid.low[2])),
        entry.permeability,
        (entry.fill_rate or math.inf) / 3600,
        net=table.capacity / solid.volume if table else entry.net or 1.0,
        table=table,
        drawn=drawn,
        on_deck=entry.on_deck,
    )


def tanks_in_the_wind(
    entries: Sequence[CompartmentEntry], spaces: Mapping[str, Compartment]
) -> Iterator[Sail]:
    for entry in entries:
        shape = entry.wind or ("cylinder" if entry.cylinder or entry.cone else "deckhouse")
        for name in names_of([entry]):
            if name in spaces and spaces[name].on_deck:
                yield Sail(name, spaces[name].solid, shape)


def _within(drawn: Solid, clipped: Solid, hull: Solid) -> Solid:
    if clipped.volume >= 1e-9:
        return clipped
    for axis, low, high, start, end in zip("xyz", drawn.low, drawn.high, hull.low, hull.high, strict=True):
        if low >= end or high <= start:
            reach = f"{axis} runs {low:g} to {high:g}; the hull ends at {end if low >= end else start:g}"
            raise GeometryError(f"it lies outside the hull ({reach})")
    raise GeometryError("it lies outside the hull")
