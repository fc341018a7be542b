"""A loaded vessel held at one attitude: it sinks to its displacement and its liquids shift."""

import math
from typing import NamedTuple

from stability.kernel.compiler import compiled
from stability.kernel.cut import about_own_centre, add, fill, nothing
from stability.kernel.frame import Floats, Frame, Integers, dot, inclined
from stability.kernel.hoppers import NO_HOPPERS, Hoppers, spoil_in, swamped
from stability.kernel.shapes import Shapes

ANGLE_TOLERANCE = 2e-4  # degrees
LONGEST_TRIM_STEP = 2.0  # degrees: short enough not to stride over a valley


class Loading(NamedTuple):
    shapes: Shapes
    displacement: float
    fixed_moment: Floats  # one row, t·m: of all that does not shift
    sea_bodies: Integers  # the hull, then each flooded space
    sea_densities: Floats  # the water's, then −permeability × the water's
    tanks: Integers  # the slack ones
    tank_densities: Floats
    tank_masses: Floats
    hoppers: Hoppers = NO_HOPPERS  # the open ones, which are not among the tanks
    stated_surface: tuple[float, float] = (0.0, 0.0)  # t·m of free surface with no tank: in heel, and in trim


class Balance(NamedTuple):
    """Levers and stiffness at an attitude. Lengths are metres, and stiffness is metres a radian."""

    heel: float
    trim: float
    level: float  # the sea is up·p = level; NaN if no balance was found
    gz: float
    trim_lever: float
    energy: float  # the height of G above B
    heel_stiffness: float
    cross_stiffness: float
    trim_stiffness: float


@compiled
def balance(loading: Loading, pivots: Floats, toward: float, heel: float, trim: float) -> Balance:
    """`pivots` has a row for the sea and one for each slack tank, and is updated.

    A surface turns about its centroid, so the last centroid gives a close guess of the next level.
    """
    frame = inclined(toward, heel, trim)
    net = nothing(0.0)  # buoyancy less liquids, in tonnes
    level, carried = math.nan, loading.displacement
    for hopper in range(len(loading.hoppers.bodies)):
        spoil = spoil_in(loading.shapes, loading.hoppers, hopper, frame)
        carried -= loading.hoppers.masses[hopper] - spoil.volume
        net = add(net, about_own_centre(spoil), -1 / loading.displacement)
    for row in range(len(loading.tanks) + 1):
        if row == 0:
            bodies, densities, mass = loading.sea_bodies, loading.sea_densities, carried
        else:
            bodies, densities = loading.tanks[row - 1 : row], loading.tank_densities[row - 1 : row]
            mass = loading.tank_masses[row - 1]
        found = fill(loading.shapes, bodies, densities, frame, mass, dot(frame.up, pivots, row, 0))
        if row == 0 and len(loading.hoppers.bodies):
            found = swamped(loading.shapes, loading.hoppers, bodies, densities, frame, found)
        if math.isnan(found.level):
            return Balance(heel, trim, math.nan, math.nan, math.nan, math.nan, math.nan, math.nan, math.nan)
        if row == 0:
            level = found.level
        if found.area > 1e-9:
            u, v = found.area_u / found.area, found.area_v / found.area
            for axis in range(3):
                pivots[row, axis] = u * frame.across[axis] + v * frame.along[axis]
                pivots[row, axis] += found.level * frame.up[axis]
        net = add(net, about_own_centre(found), (1 if row == 0 else -1) / loading.displacement)
    gz = net.volume_u - dot(frame.across, loading.fixed_moment, 0, 0) / loading.displacement
    trim_lever = net.volume_v - dot(frame.along, loading.fixed_moment, 0, 0) / loading.displacement
    bg = dot(frame.up, loading.fixed_moment, 0, 0) / loading.displacement - net.volume_w
    at = Balance(heel, trim, level, gz, trim_lever, bg, net.area_uu - bg, net.area_uv, net.area_vv - bg)
    in_heel, in_trim = loading.stated_surface
    if in_heel == 0 and in_trim == 0:
        return at
    return _corrected(at, frame, in_heel / loading.displacement, in_trim / loading.displacement)


@compiled
def _corrected(at: Balance, frame: Frame, in_heel: float, in_trim: float) -> Balance:
    """Correct a balance for a free surface that raises G by one height in heel and another in trim.

    With (x, y, z) the up vector, it adds −(in_trim·x² + in_heel·y²) / (1 + z) to the energy. That takes
    height × sin(angle) off the lever about either axis. Levers and stiffness are its derivatives.
    """
    across, along, (x, y, z) = frame
    share = 1 / max(1 + z, 1e-6)
    fall = (in_trim * x * x + in_heel * y * y) * share
    # Each horizontal axis, less the part of it that only changes the divisor.
    ux, uy = across[0] - x * across[2] * share, across[1] - y * across[2] * share
    vx, vy = along[0] - x * along[2] * share, along[1] - y * along[2] * share
    slope = 2 * share * (in_trim * x * across[0] + in_heel * y * across[1]) - fall * share * across[2]
    trim_slope = 2 * share * (in_trim * x * along[0] + in_heel * y * along[1]) - fall * share * along[2]
    turning = fall * (2 - z * share)
    return Balance(
        at.heel,
        at.trim,
        at.level,
        at.gz + slope,
        at.trim_lever + trim_slope,
        at.energy - fall,
        at.heel_stiffness + turning - 2 * share * (in_trim * ux * ux + in_heel * uy * uy),
        at.cross_stiffness - 2 * share * (in_trim * ux * vx + in_heel * uy * vy),
        at.trim_stiffness + turning - 2 * share * (in_trim * vx * vx + in_heel * vy * vy),
    )


@compiled
def settle(loading: Loading, pivots: Floats, toward: float, heel: float, trim: float) -> tuple[Balance, bool]:
    """Let the trim run downhill from `trim` to a stable one. Also say if it was stiff all the way."""
    low, high, stiff = -90.0, 90.0, True
    last_trim = last_lever = math.nan
    for _ in range(200):
        at = balance(loading, pivots, toward, heel, trim)
        if math.isnan(at.level):
            return at, False
        stiffness = at.trim_stiffness
        if len(loading.hoppers.bodies):  # spilling can double it, and Newton's steps then swing for ever
            secant = (at.trim_lever - last_lever) / math.radians(trim - last_trim)
            stiffness, last_trim, last_lever = secant if secant > 0 else stiffness, trim, at.trim_lever
        if stiffness > 0:
            step = -math.degrees(at.trim_lever / stiffness)
        else:  # a zero moment here is a hilltop, not a balance
            step, stiff = (-LONGEST_TRIM_STEP if at.trim_lever > 1e-9 else LONGEST_TRIM_STEP), False
        if abs(step) < ANGLE_TOLERANCE or high - low < 1e-7:
            return at, stiff
        low, high = (trim, high) if step > 0 else (low, trim)
        trim += min(max(step, -LONGEST_TRIM_STEP), LONGEST_TRIM_STEP)
        if not low < trim < high:
            trim = (low + high) / 2
    return Balance(heel, trim, math.nan, math.nan, math.nan, math.nan, math.nan, math.nan, math.nan), False
