"""From a goal to a plan: out of loll first, then the lift, then level at the draft asked for."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from stability.assessment import verdict_of
from stability.ballasting.goal import Goal, Lift, with_load
from stability.ballasting.judge import Judge, passes
from stability.ballasting.levelling import Aim, Distribution, distribute, mass_at
from stability.ballasting.lifting import Lifting
from stability.ballasting.plan import NoPlan, Outfit, Plan
from stability.ballasting.plant import Plant
from stability.ballasting.route import Route
from stability.ballasting.target import Targets
from stability.condition import Condition
from stability.criteria import Verdict
from stability.damage.spreading import in_the_end
from stability.equilibrium import Lost, Unsolved
from stability.rules.as_entered import FLOODED
from stability.vessel import Vessel

DRAFT_TOLERANCE, ANGLE_TOLERANCE = 0.05, 0.1  # m and degrees
OUT_OF_LOLL = 0.3  # m of GM, which leaves room for the free surfaces of the steps that follow
READY_FOR_A_LIFT = 0.2  # degrees from the best attitude to begin it at


def advise(vessel: Vessel, condition: Condition, goal: Goal, outfit: Outfit | None = None) -> Plan:
    """The same input gives the same plan."""
    if condition.flooded:  # a plan treats them as it does those that the goal marks
        goal = replace(goal, flooded=in_the_end(vessel, condition, (*goal.flooded, *condition.flooded)))
        condition = replace(condition, flooded=frozenset())
    return _Planner(vessel, condition, goal, outfit or Outfit()).plan()


class _Planner:
    def __init__(self, vessel: Vessel, given: Condition, goal: Goal, outfit: Outfit) -> None:
        self._vessel, self._goal, self._gauges = vessel, goal, outfit.gauges
        self._judge = Judge(vessel, given, goal.flooded)
        self._plant = Plant(vessel, given, goal, outfit.unusable)
        self._start, self._mode = self._judge.start, goal.mode or given.mode
        self._draft = vessel.manual.drafts.get(goal.mode or "") if goal.draft is None else goal.draft

    def plan(self) -> Plan:
        route = Route(self._plant, self._judge, self._start, self._mode)
        try:
            if not self._judge.fully(self._start):
                raise NoPlan("No plan can be verified: there are no rules for this type of vessel.")
            self._judge.afloat(self._start).waterplane  # noqa: B018 (one that is lost has no plan)
            route = self._out_of_loll(route)
            return self._written(self._to_the_goal(route, self._aim(route)), None)
        except NoPlan as refusal:
            return self._written(route, refusal)
        except Lost as lost:
            return self._written(route, NoPlan(f"There is no plan: the vessel {lost}."))
        except Unsolved as why:
            return self._written(route, NoPlan(f"No plan can be verified: {why}."))

    def _out_of_loll(self, route: Route) -> Route:
        """Weight goes in low with no heeling moment, as she may lie to either side and would flop over."""
        judge, afloat = self._judge, self._judge.afloat(self._start)
        if not afloat.loll:
            return route
        most = (
            sum(self._vessel.compartments[tank].capacity for tank in self._plant.tanks) * afloat.water_density
        )
        best, gm, trim = None, afloat.gm.least, afloat.waterplane.trim
        for added in sorted(np.linspace(-most, most, 65).tolist(), key=lambda mass: abs(mass - 1)):
            aim = Aim(afloat.displacement + added, lowest=True, in_loll=True, suction_at=trim)
            found = distribute(self._plant, judge, self._start, aim, False)
            if found and (better := judge.afloat(found.condition).gm.least) > gm + 0.01:
                best, gm = aim, better
            if gm >= OUT_OF_LOLL:
                break
        # The tidiest tanks cannot always be paired off so that each step has no moment.
        for tidy in (True, False):
            with suppress(NoPlan):
                if best and (found := distribute(self._plant, judge, self._start, best, tidy)):
                    return route.out_of_loll(found)
        return route

    def _to_the_goal(self, route: Route, aim: Aim) -> Route:
        if self._judge.afloat(route.end).loll:
            shed = self._targets(self._lifted(route.end), aim).why_not().shed
            must = f" {shed:.0f} t of deck load must come down." if shed else " Take weight off from high up."
            raise NoPlan(f"No ballast was found that ends the loll.{must} Do not counter-ballast.", shed)
        if (lift := self._goal.lift) and not any(passage.lift for passage in route.passages):
            route = self._through(lift, self._with_suction(route))
        targets, refusal = self._targets(route.end, aim), None
        for target in self._acceptable(targets):
            try:
                return self._on_the_mark(route.to(target, aim.trim))
            except NoPlan as why:
                refusal = refusal or why
            if (eased := self._with_suction(route)) is not route:
                return self._to_the_goal(eased, aim)
        raise refusal or targets.why_not()

    def _aim(self, route: Route) -> Aim:
        """With no draft asked for, the displacement stays as it is."""
        trim = self._goal.trim
        if self._draft is None:
            return Aim(self._judge.afloat(route.end).displacement, trim)
        if (mass := mass_at(self._judge, route.end, self._draft, trim)) is None:
            raise NoPlan(f"The vessel cannot float at a draft of {self._draft:g} m.")
        return Aim(mass, trim)

    def _targets(self, condition: Condition, aim: Aim) -> Targets:
        return Targets(
            self._plant, self._judge, replace(condition, mode=self._mode), aim, self._draft is None
        )

    def _acceptable(self, targets: Targets) -> Iterator[Distribution]:
        """A flooded vessel may not meet the rules for an intact one. She is still brought upright."""
        yield from targets
        if self._goal.flooded and (level := targets.cheapest):
            ids = {rule.id for rule in FLOODED}
            if passes(c for c in self._judge.fully(level.condition) if c.id in ids):
                yield level

    def _with_suction(self, route: Route) -> Route:
        """A pump cannot draw at a steep trim, so the high end is flooded from the sea until it can."""
        afloat = self._judge.afloat(route.end)
        trim, limits = afloat.waterplane.trim, [p.suction_trim for p in self._plant.pumps if p.suction_trim]
        if all(low <= trim <= high for low, high in limits):
            return route
        within = 0.7 * min(max(trim, max(low for low, _ in limits)), min(high for _, high in limits))
        aim = Aim(afloat.displacement, within, nearest=True, suction_at=trim)
        with suppress(NoPlan):  # other pumps may do without
            return (
                route.to(found, within)
                if (found := distribute(self._plant, self._judge, route.end, aim))
                else route
            )
        return route

    def _lifted(self, condition: Condition) -> Condition:
        lift = self._goal.lift
        return with_load(condition, lift.places(self._vessel, condition)[-1]) if lift else condition

    def _through(self, lift: Lift, route: Route) -> Route:
        """With the least pumping, or failing that, with G as low as it will go.

        A lift can wait, so it may worsen a short margin only if it takes the load off the vessel.
        """
        lifting, refusals, harmful = Lifting(self._plant, self._judge, lift, self._goal.trim), [], []
        for lowest, within in ((False, READY_FOR_A_LIFT), (True, 0.0)):
            try:
                lifted = route.to(lifting.ready(route.end, lowest), lifting.trim, within).lifting(lift)
            except NoPlan as why:
                refusals.append(str(why))
                continue
            if (harm := lifted.passages[-1].harm) is None:
                return lifted
            refusals.append(f"{harm.worst.title} ({harm.worst.id}) would not be met.")
            harmful.append((harm.bands, lifted))
        if harmful and lift.to is None:
            return min(harmful, key=lambda pair: pair[0])[1]
        shed = lifting.least_to_shed(route.end)
        must = f" {shed:.0f} t of other deck load must come down." if shed else ""
        raise NoPlan(f"The lift cannot be made on ballast alone. {refusals[0]}{must}", shed)

    def _on_the_mark(self, route: Route) -> Route:
        sea = self._judge.afloat(route.end).waterplane
        off = 0.0 if self._draft is None else abs(self._judge.draft(sea) - self._draft)
        if off > DRAFT_TOLERANCE or np.hypot(sea.heel, sea.trim - self._goal.trim) > ANGLE_TOLERANCE:
            raise NoPlan("No plan can be verified: the vessel would not settle at that draft and attitude.")
        return route

    def _written(self, route: Route, refusal: NoPlan | None) -> Plan:
        judge, steps = self._judge, route.steps(self._gauges)
        plan = Plan(
            vessel=self._vessel.name,
            reached=refusal is None,
            reason=str(refusal) if refusal else None,
            shed=refusal.shed if refusal else None,
            start=judge.standing(self._start),
            steps=steps,
            pumped=sum(step.pumped for step in steps),
            left_out=self._plant.left_out,
        )
        if plan.reached or steps:
            end = replace(route.end, mode=self._mode) if plan.reached else route.end
            times = [step.minutes for step in steps if step.moves]
            timed = None not in times and any(pump.rate for pump in self._plant.pumps)
            minutes = sum(filter(None, times), 0.0) if timed else None
            plan = replace(plan, end=judge.standing(end), minutes=minutes, condition=judge.as_loaded(end))
        return replace(plan, notes=tuple(self._notes(plan, route)))

    def _notes(self, plan: Plan, route: Route) -> Iterator[str]:
        start, end, afloat = plan.start, plan.end, self._judge.afloat(self._start)
        if in_loll := bool(plan.steps and afloat.loll):
            yield "She is in loll. The first steps lower G with no heeling moment. Do not counter-ballast."
        if start.verdict is not Verdict.PASS and start.criterion:
            how = "fails" if start.verdict is Verdict.FAIL else "is not known to pass"
            why = verdict_of(self._judge.fully(self._start))[1] or "it depends on what is in doubt"
            yield f"The vessel {how} from the start: {why}."
        if end is None or start.heel is None:
            return
        if self._draft is None and not in_loll:
            final = self._judge.afloat(route.end).mean_draft
            if abs(final - afloat.mean_draft) > DRAFT_TOLERANCE:
                yield f"The draft must change, from {afloat.mean_draft:.2f} to {final:.2f} m."
        if self._goal.flooded:
            yield "The flooded spaces are taken to be open to the sea, and filled to its level."
        if rooms := [n for n in self._goal.flooded if self._vessel.compartments[n].kind == "machinery"]:
            yield f"If a pump in {', '.join(rooms)} is lost, lock its tanks and ask again."
        if plan.reached and end.verdict is not Verdict.PASS:
            yield f"She ends upright with her openings dry, but still does not meet {end.criterion}."
        if end.mode is not start.mode:
            first = next((n for n, step in enumerate(plan.steps, 1) if step.mode is end.mode), None)
            yield f"Set the mode to {end.mode} {f'before step {first}' if first else 'at the end'}."
