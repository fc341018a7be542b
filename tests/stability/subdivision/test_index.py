import math
from dataclasses import replace

import pytest

import keelwatch
from stability.afloat import Afloat
from stability.assessment import estimate
from stability.solids import prism
from stability.subdivision.limit_curve import derived_index
from stability.subdivision.survival import Flooding, Initial
from stability.subdivision.zones import zoning
from stability.vessel import Closure, Opening, VesselType, Weight
from tests.stability.subdivision import by_columns
from tests.stability.subdivision.boxes import box_ship, cargo_box
from tests.support import SEA, criterion, loaded

GM = (1.6, 1.0, 1.2)
APPROVED = cargo_box(gm=GM)
REQUIRED = 0.444926


def km(draft):
    return draft / 2 + 16**2 / 12 / draft


def cases(vessel, zones, rank=2, side="starboard"):
    found = derived_index(vessel).curves[0].partials[rank].cases
    return [case for case in found if (case.zones, case.side) == (zones, side)]


def test_the_index_of_a_box_ship_agrees_case_by_case_with_an_independent_calculation():
    [curve], attained = derived_index(APPROVED).curves, 0
    drafts = zip((3.5, 5.0, 6.0), GM, (0.95, 0.8, 0.7), (0.2, 0.4, 0.4), curve.partials, strict=True)
    for draft, gm, cargo, weight, partial in drafts:
        expected = by_columns.cases(draft, gm, cargo)
        assert len(partial.cases) == 2 * len(expected)
        assert any(0.1 < s < 0.9 for _, s in expected.values())
        for case in partial.cases:
            share, s = expected[*case.zones, round(case.b, 6), case.deck is None]
            assert (case.p * case.v, case.s) == (pytest.approx(share, abs=1e-8), pytest.approx(s, abs=0.01))
        assert partial.kg == pytest.approx(km(draft) - gm)
        attained += weight * sum(share * s for share, s in expected.values())
    assert curve.attained == pytest.approx(attained, abs=2e-4)
    assert sum(case.contribution for each in curve.partials for case in each.cases) == pytest.approx(
        curve.attained
    )


@pytest.mark.parametrize("vessel", [APPROVED, keelwatch.EXAMPLES / "dry-cargo"], ids=["box", "example"])
def test_the_p_factors_of_each_side_sum_to_one_with_every_barrier_and_deck(vessel):
    vessel = vessel if vessel is APPROVED else keelwatch.load_vessel(vessel)
    damages = zoning(vessel, vessel.subdivision.draft).damages
    for side in ("port", "starboard"):
        shares = [d.p * extent.v for d in damages if d.side == side for extent in d.extents(4.5)]
        assert sum(shares) == pytest.approx(1, abs=1e-9)


def test_zones_come_from_the_compartments_unless_the_vessel_gives_them():
    assert zoning(APPROVED, 6).limits == by_columns.LIMITS
    assert zoning(replace(APPROVED, main_bulkheads=(45,)), 6).limits == (0, 45, 90)


@pytest.mark.parametrize(("aft", "forward", "b"), [(2, 4, 3), (1, 5, 2)])
def test_b_of_a_slanting_bulkhead_is_its_mean_distance_up_to_twice_its_least(aft, forward, b):
    def drawn(name, outline):
        return replace(APPROVED.compartments[name], solid=prism(outline, (1.5, 8)))

    wall = [(15, aft - 8), (45, forward - 8)]
    spaces = {
        "starboard2": drawn("starboard2", [(15, -8), (45, -8), *wall[::-1]]),
        "hold2": drawn("hold2", [*wall, (45, 5.6), (15, 5.6)]),
    }
    vessel = replace(APPROVED, compartments=APPROVED.compartments | spaces)
    found = [d.b for d in zoning(vessel, 6).damages if (d.first, d.last, d.side) == (1, 1, "starboard")]
    assert found == pytest.approx([b, 8], abs=0.05)


def test_damage_to_the_centreline_spares_the_far_side():
    assert {name for case in cases(APPROVED, (2, 2)) for name in case.flood} == {
        "bottom2",
        "starboard2",
        "hold2",
        "upper2",
    }


def test_a_lesser_extent_governs_where_a_dry_double_bottom_is_worse():
    lesser = [
        case for case in cases(APPROVED, (2, 3), rank=1) if case.s < 1 and "bottom2" not in case.flooded
    ]
    assert lesser
    assert all("bottom2" in case.flood for case in lesser)


def test_a_tank_is_also_tried_at_no_permeability():
    tanks = {f"{name}2": (*by_columns.spaces_in(1)[name][:3], "ballast") for name in ("starboard", "port")}
    vessel = cargo_box(tanks)
    tried = Flooding(Initial(vessel, 2, 6, 0, (0, 90)), 1).fillings(frozenset({"starboard2", "hold2"}))
    assert set(tried) == {frozenset({"starboard2", "hold2"}), frozenset({"hold2"})}


def test_an_unsymmetrical_ship_gets_the_mean_of_its_sides():
    hold = ((15, 45), (-8, 5.6), (1.5, 8), "cargo")
    [curve] = derived_index(cargo_box({"starboard2": None, "hold2": hold}, gm=GM)).curves
    deepest = curve.partials[2]
    sides = [sum(c.p * c.v * c.s for c in deepest.cases if c.side == side) for side in ("port", "starboard")]
    assert abs(sides[0] - sides[1]) > 0.005
    assert deepest.index == pytest.approx(sum(sides) / 2)


@pytest.mark.parametrize(
    ("closure", "z", "space", "survives"),
    [
        (Closure.WEATHERTIGHT, 6.1, None, "not at all"),
        (Closure.WEATHERTIGHT, 6.1, "starboard1", "fully"),  # it leads into what is flooded already
        (Closure.WATERTIGHT, 6.1, None, "fully"),
        (Closure.WEATHERTIGHT, 8.6, None, "fully"),
        (Closure.NONE, 8.6, None, "partly"),
    ],
)
def test_an_opening_counts_at_the_equilibrium_and_only_an_unprotected_one_ends_the_range(
    closure, z, space, survives
):
    openings = (*APPROVED.openings, Opening("pipe", (45, -7.5, z), closure, space))
    wing = cases(replace(APPROVED, openings=openings), (1, 1))[0]
    assert {0: "not at all", 1: "fully"}.get(wing.s, "partly") == survives
    assert ("pipe" in (wing.note or "")) == (survives != "fully")


@pytest.mark.parametrize("side", [1, -1])
def test_a_trace_of_heel_does_not_hide_an_opening_on_the_high_side(side):
    hold = ((0, 15), (-5.6, 5.598), (1.5, 8), "cargo")
    vent = Opening("low vent", (45, side * 8, 7.5), Closure.NONE)
    vessel = cargo_box({"hold1": hold}, afloat={"openings": (vent,)})
    found = Flooding(Initial(vessel, 2, 6, 0, (0, 90)), 1).survival(frozenset({"hold1"}))
    assert (found.s < 0.9, found.note) == (True, "low vent ends the range")


@pytest.fixture(scope="module")
def searched():
    return keelwatch.subdivision(cargo_box())


def test_the_derived_gm_is_the_least_that_attains_the_index(searched):
    [curve] = searched.index.curves
    gms = [partial.gm for partial in curve.partials]
    assert (searched.verdict, searched.index.required) == ("pass", pytest.approx(REQUIRED, abs=1e-6))
    assert curve.attained >= REQUIRED
    assert min(partial.index for partial in curve.partials) >= REQUIRED / 2
    less = cargo_box(gm=tuple(gm - 0.02 for gm in gms))
    assert not all(each.passed for each in derived_index(less).curves[0].criteria)


def test_between_the_drafts_it_is_gm_that_is_interpolated():
    [curve] = derived_index(APPROVED).curves
    assert curve.least_gm(4.25) == pytest.approx(1.3)
    assert [row.kg for row in curve.table] == pytest.approx([km(row.draft) - row.gm for row in curve.table])


def test_the_intact_rules_take_over_where_they_are_stricter(searched):
    for row, both in zip(searched.index.curves[0].table, searched.with_intact[0], strict=True):
        assert both.gm >= row.gm
        for rise, passes in ((-0.001, True), (0.02, False)):
            vessel = cargo_box(afloat={"draft": row.draft, "kg": both.kg + rise})
            intact = keelwatch.evaluate(vessel, replace(loaded(), limits_pending=True)).criteria
            failing = [c.id for c in intact if c.passed is False and not c.advisory]
            assert not failing if passes else both.criterion in (*failing, "46cfr174.360")


def test_one_weak_draft_fails_the_floor_though_the_index_is_attained():
    found = keelwatch.subdivision(cargo_box(gm=(3, 3, 0.15), draft=7.5))
    assert [each.id for each in found.criteria if not each.passed] == ["solas-ii-1/6.1-deepest"]
    assert not found.index.curves[0].table


@pytest.mark.parametrize(
    ("vessel", "cause"),
    [
        (cargo_box(draft=None), "subdivision.draft"),
        (cargo_box(light_draft=None), "subdivision.light_draft"),
        (cargo_box(afloat={"openings": ()}, gm=GM), "[[opening]]"),
        (replace(APPROVED, compartments={}), "[[compartment]]"),
    ],
)
def test_a_model_that_cannot_answer_is_never_a_pass(vessel, cause):
    found = keelwatch.subdivision(vessel)
    assert (found.verdict, cause in found.reason) == ("unknown", True)
    assert criterion(keelwatch.evaluate(vessel, loaded()), "46cfr174.360").passed is None


def test_a_hold_that_is_not_drawn_floods_as_a_void():
    def index(vessel):
        return keelwatch.subdivision(vessel).index.curves[0].attained

    hold = APPROVED.compartments["hold2"]
    as_a_void = replace(APPROVED, compartments=APPROVED.compartments | {"hold2": replace(hold, kind="void")})
    assert index(cargo_box({"hold2": None}, gm=GM)) == pytest.approx(index(as_a_void), abs=0.005)


def test_an_index_that_undrawn_hull_takes_below_the_required_one_is_unknown():
    undrawn = dict.fromkeys(name for name in APPROVED.compartments if name != "hold1")
    found = keelwatch.subdivision(cargo_box(undrawn, gm=GM))
    assert (found.verdict, "is in no compartment" in found.reason) == ("unknown", True)


def test_a_ship_under_80_metres_has_no_index_to_meet():
    short = box_ship(VesselType.DRY_CARGO, (79, 16, 9.5))
    assert "under 80 m" in keelwatch.subdivision(short).reason
    assert not [c for c in keelwatch.evaluate(short, loaded()).criteria if "174.360" in c.id]


class TestEachLoading:
    def judged(self, draft, gm, trim=0.0, vessel=APPROVED, off_centre=0.0, **more):
        """The ship is loaded to this waterline by a weight, so that the model stays the same."""
        mass, light = 90 * 16 * draft * SEA, vessel.lightship
        at = (45 + trim * 90 / 12 / draft, off_centre, km(draft) - gm)
        loads = Weight("off", -light.mass, light.at), Weight("on", mass, at)
        found = estimate(Afloat(vessel, replace(loaded(loads=loads), **more)))
        return {c.id.removeprefix("46cfr174.360"): c for c in found.criteria}

    @pytest.mark.parametrize(("draft", "required"), [(3.5, 1.6), (4.25, 1.3), (5.5, 1.1), (6, 1.2)])
    def test_gm_is_held_to_the_curve(self, draft, required):
        above, below = (self.judged(draft, required + more)[""] for more in (0.01, -0.01))
        assert (above.required, above.passed, below.passed) == (pytest.approx(required), True, False)

    @pytest.mark.parametrize(
        ("draft", "trim", "outside"), [(6.1, 0, "-draft"), (3.4, 0, "-draft"), (5, 0.5, "-trim")]
    )
    def test_outside_the_curve_no_gm_is_enough(self, draft, trim, outside):
        found = self.judged(draft, 3, trim)
        assert (found[""].passed, found[outside].passed) == (None, False)

    def test_a_further_curve_covers_a_further_trim(self):
        vessel = cargo_box(gm=GM, trims=(-0.8,))
        assert [p.trim for p in derived_index(vessel).curves[1].partials] == [-0.8] * 3
        assert self.judged(5, 3, -1.1, vessel)[""].passed
        assert self.judged(5, 3, 1.1, vessel)[""].passed is None

    def test_a_ship_that_misses_the_index_fails_in_every_loading(self):
        found = self.judged(5, 3, vessel=cargo_box(gm=(3, 3, 0.15), draft=7.5))[""]
        assert (found.passed, "deepest" in found.note) == (False, True)

    @pytest.mark.parametrize(("gm", "passed"), [(2, None), (0.5, False)])
    def test_with_an_opening_left_open_the_curve_cannot_pass_her(self, gm, passed):
        found = self.judged(5, gm, open=frozenset({"vent P"}))[""]
        assert (found.passed, "vent P shut" in (found.note or "")) == (passed, passed is None)

    @pytest.mark.parametrize(("heel", "passed"), [(1.9, True), (-2.1, False)])
    def test_a_list_is_advised_against(self, heel, passed):
        found = self.judged(5, 2, off_centre=2 * math.tan(math.radians(heel)))["-list"]
        assert (found.attained, found.passed) == (pytest.approx(abs(heel), abs=0.01), passed)


def test_the_search_reaches_the_large_gm_that_a_very_light_draft_needs():
    """At 0.9 m her KM is 24 m, so a GM that would do when laden leaves G far above the deck."""
    [curve] = derived_index(cargo_box(light_draft=0.9)).curves
    assert all(each.passed for each in curve.criteria)
    assert curve.partials[0].gm > km(6) - 3  # her BM when laden
