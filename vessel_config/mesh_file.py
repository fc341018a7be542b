"""STL files, text or binary."""

import io
from pathlib import Path

import numpy as np

from stability.solids import GeometryError, Solid
from vessel_config.errors import Faults
from vessel_config.files import decode, read_bytes

LARGEST_MESH = 400_000_000  # bytes
MOST_TRIANGLES = 2_000_000
HEADER, FACET = 84, 50  # bytes in a binary STL


def read_mesh(path: Path) -> tuple[Solid, list[str]]:
    """The solid, and a notice of each repair."""
    # Imported here: they add most of a second to the start of every command.
    from trimesh.exchange.stl import load_stl

    from stability.meshes import enclosed_by

    if path.suffix.lower() != ".stl":
        raise GeometryError(f"{path.name} is not an STL file")
    data = read_bytes(path, LARGEST_MESH)
    count = int.from_bytes(data[HEADER - 4 : HEADER], "little")
    if len(data) != HEADER + FACET * count:
        if b"\0\0\0" in data[4:1000]:
            whole = max(len(data) - HEADER, 0) // FACET
            raise GeometryError(f"{path.name} is damaged: it declares {count} triangles and holds {whole}")
        text = decode(data, Faults(path)).lower()
        data, count = text.encode("ascii", "replace"), text.count("endfacet")
    if count > MOST_TRIANGLES:
        raise GeometryError(f"{path.name} has {count:,} triangles, and the limit is {MOST_TRIANGLES:,}")
    try:
        loaded = load_stl(io.BytesIO(data))
        parts = loaded["geometry"].values() if "geometry" in loaded else [loaded]
        triangles = np.vstack([np.asarray(part["vertices"], dtype=float)[part["faces"]] for part in parts])
    except (ValueError, LookupError):
        triangles = np.empty((0, 3, 3))
    if not count or len(triangles) != count:
        raise GeometryError(
            f"{path.name} is not a whole STL file: it is cut short, or a vertex is not three numbers"
        )
    try:
        solid, repairs = enclosed_by(triangles)
    except GeometryError as error:
        raise GeometryError(f"{path.name} cannot be used: {error}") from None
    return solid, [f"{path.name}: {repair}" for repair in repairs]
