"""What a unit standing on the seabed presses on each footing, with the weather from every direction."""

from dataclasses import dataclass, replace

import numpy as np

from stability import wind
from stability.afloat import Afloat, shared
from stability.condition import Condition, Site
from stability.equilibrium import Unsolved
from stability.hydrostatics import centroid
from stability.kernel.cut import cut
from stability.kernel.frame import Floats, inclined
from stability.kernel.wind import SAILS, exposure
from stability.solids import Solid, union
from stability.vessel import HULL, Vessel
from stability.waterplane import LEVEL
from stability.waves import crest_height, overturning_moments
from stability.weights import couple
from stability.windage import exposed


@dataclass(frozen=True)
class Footing:
    """Reactions in tonnes. For a mat: the pressure at its worst corner, times its whole area."""

    name: str
    still: float
    least: float
    least_toward: int
    greatest: float
    greatest_toward: int
    preload: float | None


def missing_key(vessel: Vessel, condition: Condition) -> tuple[str, str] | None:
    """The first key that the calculation lacks, and its file."""
    if len(vessel.legs) < 3 and not mat_of(vessel):
        return 'three or more [[leg]], or a hull part with role = "mat"', "vessel"
    if (site := condition.site) is None:
        return "[site]", "condition"
    if not vessel.legs and abs(site.air_gap + site.water_depth + site.penetration) > 0.01:
        return "[[leg]], and with none the air gap must be minus the depth and penetration", "vessel"
    if site.sea_force is None and site.wave_height is None:
        return "site.wave_height or site.sea_force", "condition"
    if site.sea_force is None and not (vessel.legs and all(leg.diameter for leg in vessel.legs)):
        return "a diameter for every [[leg]]", "vessel"
    return None


def still_water(vessel: Vessel, site: Site) -> float:
    """Its z in the vessel's axes."""
    above = [part.solid for part in vessel.hull if part.role != "mat" or not vessel.legs]
    return min(float(solid.low[2]) for solid in above or [vessel.envelope]) - site.air_gap


def leg_positions(vessel: Vessel, site: Site) -> dict[str, float]:
    footing = still_water(vessel, site) - site.water_depth - site.penetration
    return {leg.name: leg.tip - footing for leg in vessel.legs}


@shared
def footings(afloat: Afloat, knots: float) -> tuple[Footing, ...]:
    """For a rigid hull on pinned footings of equal stiffness. Empty where a key is missing."""
    vessel, site = afloat.vessel, afloat.condition.site
    if site is None or missing_key(vessel, afloat.condition):
        return ()
    vessel.shaped()
    directions = list(afloat.scope.directions(1))
    downwind = np.column_stack([np.cos(np.radians(directions)), -np.sin(np.radians(directions))])
    standing = _standing_load(afloat, site)
    overturning = _overturning(afloat, site, knots, directions, downwind)
    loads = standing + np.column_stack([np.zeros(len(directions)), overturning[:, None] * downwind])
    result = []
    for name, influence in _influences(vessel).items():
        reactions = loads @ influence.T  # by direction, and by corner of a mat
        least, greatest = reactions.min(axis=1), reactions.max(axis=1)
        result.append(
            Footing(
                name,
                float((influence @ standing).mean()),
                float(least.min()),
                directions[least.argmin()],
                float(greatest.max()),
                directions[greatest.argmax()],
                site.preload.get(name),
            )
        )
    return tuple(result)


def mat_of(vessel: Vessel) -> Solid | None:
    """A unit with no legs sits on its own footings, as on one mat."""
    roles = ("mat",) if vessel.legs else ("mat", "footing")
    parts = [part.solid for part in vessel.hull if part.role in roles]
    return union(parts) if parts else None


def _standing_load(afloat: Afloat, site: Site) -> Floats:
    """The weight on the seabed and its moments about the origin: W, W·x and W·y."""
    vessel, density = afloat.vessel, afloat.water_density
    water, immersed = still_water(vessel, site), site.water_depth + site.penetration
    load = afloat.displacement * np.array([1, *afloat.cog[:2]])
    load[1:] += couple(afloat.condition.lines, water - immersed)[:2]
    for leg in vessel.legs:
        load -= density * (leg.footing_volume + leg.volume_per_metre * immersed) * np.array([1, *leg.at[:2]])
    mat = mat_of(vessel) if vessel.legs else None  # it is on the seabed, wherever it was drawn
    if mat:
        load -= density * mat.volume * np.array([1, *mat.centroid[:2]])
    if site.air_gap < 0:
        if mat:
            raise Unsolved("the hull is in the water while its mat is on the bottom")
        hull = cut(vessel.shapes, HULL, LEVEL.frame, water)
        load -= density * hull.volume * np.array([1, *centroid(hull, LEVEL.frame)[:2]])
    return np.asarray(load)


def _overturning(afloat: Afloat, site: Site, knots: float, directions: list[int], downwind: Floats) -> Floats:
    """Wind, waves and current all run the same way. Levers are from the footings."""
    vessel = afloat.vessel
    positions = {**afloat.condition.positions, **leg_positions(vessel, site)}
    shapes = exposed(vessel, replace(afloat.condition, positions=positions))
    water = still_water(vessel, site)
    areas, moments = np.transpose(
        [exposure(shapes, SAILS, inclined(float(t), 0.0, 0.0), water, wind.DRY_BANDS) for t in directions]
    )
    moment = wind.pressure(knots) * (moments + areas * (site.water_depth + site.penetration))
    if site.sea_force is not None:
        moment += site.sea_force * (site.sea_lever or 0.0)
    elif crest_height(site) > site.air_gap:
        raise Unsolved("the waves could reach the hull, and only their load on the legs can be calculated")
    else:
        moment += overturning_moments(vessel.legs, site, afloat.water_density, downwind)
    return np.asarray(moment + site.sway * (afloat.displacement - sum(leg.mass for leg in vessel.legs)))


def _influences(vessel: Vessel) -> dict[str, Floats]:
    """Reactions vary as a + b·x + c·y. Each row turns (W, W·x, W·y) into the reaction at one point."""
    if mat := mat_of(vessel):
        outlines = mat.manifold.project().to_polygons()
        moments = sum((_area_moments(outline) for outline in outlines), np.zeros((3, 3)))
        corners = np.insert(np.vstack(outlines), 0, 1, axis=1)
        return {"mat": corners @ np.linalg.inv(moments) * moments[0, 0]}
    points = np.array([(1, *leg.at[:2]) for leg in vessel.legs], dtype=float)
    if np.linalg.matrix_rank(points) < 3:
        raise Unsolved("the legs stand in one line")
    rows = points @ np.linalg.inv(points.T @ points)
    return {leg.name: row[None] for leg, row in zip(vessel.legs, rows, strict=True)}


def _area_moments(outline: Floats) -> Floats:
    """∫ p·pᵀ dA with p = (1, x, y). The midpoints of a triangle's sides integrate a quadratic exactly."""
    start, end = outline, np.roll(outline, -1, axis=0)
    areas = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    midpoints = np.insert(np.stack([start, end, start + end]) / 2, 0, 1, axis=2)
    return np.asarray(np.einsum("t,mti,mtj->ij", areas / 3, midpoints, midpoints))
