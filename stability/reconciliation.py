"""Weighs the vessel by its drafts, and compares that with the weights that we know of."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat
from stability.condition import Unexplained
from stability.damage.arrangement import bordering_the_sea
from stability.equilibrium import stiffness
from stability.hydrostatics import centroid, liquid_in
from stability.kernel.cut import add, cut, nothing
from stability.kernel.frame import Floats, Frame, Vector
from stability.kernel.wind import heeling_arm
from stability.tabulated import buoyancy_at
from stability.waterplane import Waterplane
from stability.wind_tables import wind_on

DRAFT_ERROR, TILT_ERROR = 0.02, math.radians(0.05)  # what each kind of sensor is good to
UNMEASURED_WIND = 30.0  # knots to allow for, with no anemometer
WIND_ERROR = 0.25  # of the wind's moment: the rule's coefficients are not a wind tunnel's


class Observation(NamedTuple):
    """One linear fact about the plane z = a·x + b·y + c."""

    sensor: str
    row: Vector
    value: float
    error: float

    @classmethod
    def of_draft(cls, sensor: str, surface: Vector) -> "Observation":
        return cls(sensor, (surface[0], surface[1], 1.0), surface[2], DRAFT_ERROR)

    @classmethod
    def of_heel(cls, sensor: str, heel: float) -> "Observation":
        return cls(sensor, (0.0, -1.0, 0.0), math.tan(math.radians(heel)), TILT_ERROR)

    @classmethod
    def of_trim(cls, sensor: str, trim: float, heel: float) -> "Observation":
        return cls(
            sensor, (1.0, 0.0, 0.0), math.tan(math.radians(trim)) / math.cos(math.radians(heel)), TILT_ERROR
        )


@dataclass(frozen=True)
class Fit:
    sea: Waterplane
    has_draft: bool  # without, the plane has only its attitude
    misfit: float  # m: the most by which one sensor misses the plane of the others, as a draft


def fit(observations: Sequence[Observation]) -> Fit | None:
    """By weighted least squares. None if the sensors cannot give both heel and trim."""
    rows = np.array([np.divide(o.row, o.error) for o in observations]).reshape(-1, 3)
    values = np.array([o.value / o.error for o in observations])
    has_draft = bool(rows[:, 2].any())
    used = rows if has_draft else rows[:, :2]
    normal = used.T @ used
    if np.linalg.matrix_rank(normal, rtol=1e-12) < len(normal):
        return None
    covariance = np.linalg.inv(normal)
    if covariance.diagonal()[:2].max() > math.radians(0.5) ** 2:  # the sensors are too nearly in line
        return None
    a, b, c = (*(covariance @ used.T @ values), 0.0)[:3]
    freedom = 1 - np.einsum("ij,jk,ik->i", used, covariance, used)
    misses = np.abs(values - rows @ (a, b, c))[freedom > 0.01] / freedom[freedom > 0.01]
    x, y, z = (np.array([-a, -b, 1]) / math.hypot(a, b, 1)).tolist()
    return Fit(Waterplane((x, y, z), float(c * z)), has_draft, float(misses.max(initial=0)) * DRAFT_ERROR)


class Wind(NamedTuple):
    knots: float  # in the lowest Ch band
    toward: float


@dataclass(frozen=True)
class Imbalance:
    """A load is (t, t·m across, t·m along): a mass, and its moments about the vessel's origin."""

    sea: Waterplane
    load: Floats  # buoyancy less the known weights and the wind
    centre: Floats  # of buoyancy, across and along
    displacement: float
    immersion: float  # t/m
    stiffness: Floats  # t·m a radian, across and along
    wind_doubt: float  # t·m

    def about_centre(self, load: Floats) -> Floats:
        return np.asarray(load[1:] - load[0] * self.centre)

    def unexplained(self, load: Floats, height: float, suspects: Sequence[str]) -> Unexplained:
        across, along, up = np.array(self.sea.frame)
        plan = np.array([across[:2], along[:2]])
        x, y = np.linalg.solve(plan, load[1:] - load[0] * height * np.array([across[2], along[2]])).tolist()
        return Unexplained(float(load[0]), (x, y), height, (up[0] / up[2], up[1] / up[2]), tuple(suspects))


def load_at(mass: float, at: Floats | Vector, sea: Waterplane) -> Floats:
    return np.asarray(mass * np.array([1, np.dot(sea.frame.across, at), np.dot(sea.frame.along, at)]))


def imbalance(afloat: Afloat, sea: Waterplane, blowing: Wind | None) -> Imbalance | None:
    """None if the plane misses the hull."""
    vessel, frame = afloat.vessel, sea.frame
    if (hull := _immersed(afloat, sea)) is None:
        return None
    volume, area, centre = hull
    displacement = volume * afloat.water_density
    weights = afloat.displacement * _raised_g(afloat) if vessel.booklet else afloat.loading.fixed_moment[0]
    for name, contents in afloat.slack.items():
        if vessel.compartments[name].drawn and not vessel.booklet:
            weights = weights + contents.mass * centroid(
                liquid_in(vessel, name, contents.volume, frame), frame
            )
    known = np.array([afloat.displacement, *(np.array(frame[:2]) @ weights)])
    knots, toward = blowing or Wind(UNMEASURED_WIND, 45.0)
    moment = _wind_moment(afloat, sea, knots, toward)
    guessed = vessel.booklet and not vessel.wind_moments  # from the box that stands in for the hull
    buoyancy = load_at(displacement, centre, sea)
    return Imbalance(
        sea,
        buoyancy - known - (np.array([0, *moment]) if blowing else 0),
        buoyancy[1:] / displacement,
        displacement,
        area * afloat.water_density,
        afloat.displacement * stiffness(afloat.held_at(sea.heel, sea.trim)),
        float(np.linalg.norm(moment)) * (WIND_ERROR if blowing and not guessed else 1),
    )


def _immersed(afloat: Afloat, sea: Waterplane) -> tuple[float, float, Floats] | None:
    """The buoyant volume under the sea, its waterplane's area, and its centre."""
    if booklet := afloat.vessel.booklet:
        return buoyancy_at(booklet, sea)
    loading, hull = afloat.loading, nothing(sea.level)
    for body, density in zip(loading.sea_bodies.tolist(), loading.sea_densities.tolist(), strict=True):
        hull = add(hull, cut(loading.shapes, body, sea.frame, sea.level), density / afloat.water_density)
    return None if hull.area < 1e-6 else (hull.volume, hull.area, centroid(hull, sea.frame))


def _raised_g(afloat: Afloat) -> Floats:
    return np.add(afloat.cog, (0, 0, afloat.free_surface_correction))


def _wind_moment(afloat: Afloat, sea: Waterplane, knots: float, toward: float) -> Floats:
    """Across and along."""
    across, along, _ = np.array(sea.frame)
    sin, cos = math.sin(math.radians(toward)), math.cos(math.radians(toward))
    downwind = Frame(
        tuple((sin * across + cos * along).tolist()), tuple((sin * along - cos * across).tolist()), sea.up
    )
    return np.asarray(heeling_arm(wind_on(afloat, knots), downwind, sea.level, 1.0) * np.array([sin, cos]))


def suspects(
    afloat: Afloat, found: Imbalance, load: Floats, errors: Floats, evidence: Mapping[str, float]
) -> list[str]:
    """Compartments in which water gained or lost would give this load, likeliest first.

    `errors` are those of the mass and of each moment about the centre of buoyancy. `evidence` is
    what sensors say against a space, or if negative for it, in the same terms as a squared misfit.
    """
    vessel, wanted = afloat.vessel, np.array([load[0], *found.about_centre(load)]) / errors
    scores = {}
    for name, space in vessel.compartments.items():
        if name in afloat.flooded:
            continue
        x, y, z = space.solid.centroid
        tonne = load_at(1, (x, y, (z + space.solid.low[2]) / 2), found.sea)
        effect = np.array([1, *found.about_centre(tonne)]) / errors
        held = afloat.condition.contents(vessel, name)
        mass = np.clip(
            effect @ wanted / (effect @ effect), -held.mass, (space.capacity - held.volume) * held.density
        )
        misfit = float(np.sum((wanted - mass * effect) ** 2))
        wetted = name in bordering_the_sea(vessel) and found.sea.height_of(space.solid.vertices).min() < 0
        if misfit < min(12 + 0.03 * wanted @ wanted, 0.5 * wanted @ wanted):  # it accounts for the load
            scores[name] = misfit + evidence.get(name, 0.0) + (0 if wetted or mass < 0 else 4)
    return sorted(scores, key=scores.__getitem__)[:5]
