"""Builds the solids of a vessel file, and their twins on the other side."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from manifold3d import ManifoldError

from stability import solids
from stability.solids import GeometryError, Solid
from vessel_config.errors import Faults, InputError
from vessel_config.geometry.placing import from_mesh, from_offsets
from vessel_config.solid_schema import Placed, Shape, SolidEntry
from vessel_config.units import Units

Entry = TypeVar("Entry", bound=SolidEntry)
SIDES = {"port": "starboard", "starboard": "port", "stbd": "port", "p": "s", "s": "p"}
SIDE = re.compile(r"(?i:\b(port|starboard|stbd)\b)|(?<![A-Za-z])[PSps](?![A-Za-z])|(?<=[A-Z])[PS]$")


def twin_name(name: str, mirror: str | bool) -> str:
    """WB1P gives WB1S, and "port pontoon" gives "starboard pontoon"."""
    if isinstance(mirror, str):
        return mirror
    sides = list(SIDE.finditer(name))
    if not sides:
        return f"{name} (mirrored)"
    side = next((each for each in sides if each[1]), sides[-1])
    other = SIDES[side[0].lower()]
    other = other.upper() if side[0].isupper() else other.title() if side[0].istitle() else other
    return name[: side.start()] + other + name[side.end() :]


def names_of(entries: Sequence[SolidEntry]) -> list[str]:
    return [
        name for e in entries for name in ([e.name, twin_name(e.name, e.mirror)] if e.mirror else [e.name])
    ]


@dataclass
class Draughtsman:
    """Draws what one vessel file describes, and keeps its faults and what had to be assumed."""

    folder: Path
    units: Units
    faults: Faults
    assumed: list[str] = field(default_factory=list)
    _read: deque[tuple[Placed, Solid]] = field(default_factory=lambda: deque(maxlen=4))  # parts share a file

    def assume(self, place: str, file: str, assumptions: Sequence[str]) -> None:
        if assumptions:
            self.assumed.append(self.faults.line(place, f"{file}: {'; '.join(assumptions)}"))

    def each(self, what: str, entries: Sequence[Entry]) -> Iterator[tuple[Entry, Solid]]:
        """Those that can be drawn, each followed by its twin."""
        for entry in entries:
            if solid := self.solid(f'{what} "{entry.name}"', entry):
                yield entry, solid
                if entry.mirror:
                    yield (
                        entry.model_copy(update={"name": twin_name(entry.name, entry.mirror)}),
                        solid.mirrored(),
                    )

    def solid(self, place: str, entry: SolidEntry) -> Solid | None:
        try:
            solid = self._shape(place, entry)
            if entry.within:
                [solid] = solid.clip([self._shape(place, entry.within)])
                if solid.volume <= 0:
                    raise GeometryError("none of it lies inside the solid under `within`")
            for number, cut in enumerate(entry.cut, start=1):
                left = solid.without(self._shape(place, cut))
                if left.volume > (1 - 1e-9) * solid.volume:
                    self.faults.notice(place, f"its cut number {number} misses it")
                solid = left
        except (GeometryError, InputError) as error:
            self.faults.error(place, str(error))
            return None
        if solid.volume > 0:
            return solid
        self.faults.error(
            place, "its cuts leave nothing" if entry.cut else "it is too thin to enclose a volume"
        )
        return None

    def _shape(self, place: str, shape: Shape) -> Solid:
        if shape.box and shape.box.radius and shape.box.along:
            return solids.rounded_box(
                shape.box.x, shape.box.y, shape.box.z, shape.box.radius, shape.box.along
            )
        if shape.box:
            return solids.box(shape.box.x, shape.box.y, shape.box.z)
        if shape.cylinder:
            return solids.cylinder(shape.cylinder.start, shape.cylinder.to, shape.cylinder.diameter)
        if shape.cone:
            return solids.cone(shape.cone.start, shape.cone.to, shape.cone.diameters)
        if shape.prism:
            along = next(axis for axis in "xyz" if getattr(shape.prism, axis))
            return solids.prism(shape.prism.outline, getattr(shape.prism, along), along, shape.prism.taper)
        source = shape.mesh or shape.offsets
        assert source
        if known := next((solid for each, solid in self._read if each == source), None):
            return known
        try:
            if shape.mesh:
                drawn = from_mesh(shape.mesh, self.folder, self.units)
            elif shape.offsets:
                drawn = from_offsets(shape.offsets, self.folder, self.units)
        except (GeometryError, ManifoldError) as error:
            raise GeometryError(f"{source.file} is not usable: {error}") from None
        for repair in drawn.repairs:
            self.faults.notice(place, f"{source.file}: {repair}")
        self.assume(place, source.file, drawn.assumed)
        self._read.append((source, drawn.solid))
        return drawn.solid
