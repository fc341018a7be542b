"""Alarms on water that moves unasked, and on weight that nobody has accounted for."""

from collections.abc import Iterator, Mapping

from daemon.alarms.panel import ONE_MISS, Cause, Priority
from daemon.model.movements import Movement
from daemon.model.reconciler import Reconciliation
from daemon.model.state import State
from vessel_config.instruments_schema import Instruments

SLOPPING = 5.0  # seconds for which a bilge switch must stay wet
SETTLING = 10.0  # seconds for which a difference must stand, where drafts are filtered
DOOR_LEFT_OPEN = 120.0


def of_state(instruments: Instruments, state: State) -> Iterator[Cause]:
    yield from _of_movements(state.movements)
    if state.reconciliation:
        delay = SETTLING if any(sensor.delay for sensor in instruments.measuring("draft")) else ONE_MISS
        yield from _of_reconciliation(state.reconciliation, delay)
    for switch in instruments.measuring("bilge"):
        if state.values.get(switch.name):
            text = f"Water in {switch.compartment} ({switch.name}). Shut its doors, and sound it."
            yield Cause(
                f"bilge:{switch.name}",
                Priority.ALARM,
                text,
                SLOPPING if switch.filter is None else switch.filter,
                vital=True,
            )
    for contact in instruments.measuring("door"):
        if state.values.get(contact.name):  # 174.100(c)
            text = f"{contact.door} is open, and flooding would spread through it. Shut it after use."
            yield Cause(f"door:{contact.door}", Priority.CAUTION, text)
            yield Cause(
                f"door-left-open:{contact.door}",
                Priority.WARNING,
                f"{contact.door} has been left open. Shut it.",
                DOOR_LEFT_OPEN,
            )


def _of_movements(movements: Mapping[str, Movement]) -> Iterator[Cause]:
    moved = {name: movement for name, movement in movements.items() if movement.unasked}
    sources = [name for name in moved if moved[name].unasked < 0]
    advice = "with no transfer declared or pump running. Check the valves."
    for name, movement in sorted(moved.items(), key=lambda item: -item[1].unasked):
        if movement.unasked < 0 and name not in sources:
            continue  # it is named as another tank's source
        source = next(
            (s for s in sources if abs(moved[s].unasked + movement.unasked) < 0.3 * movement.unasked), None
        )
        if source:
            sources.remove(source)
        what = (
            f"{source} runs into {name}"
            if source
            else f"{name} {'fills' if movement.unasked > 0 else 'drains'}"
        )
        rate, total = abs(movement.rate) * 3600, abs(movement.unasked)
        text = f"{what} at {rate:.0f} m³/h ({total:.0f} m³ so far) {advice}"
        yield Cause(f"moving:{name}", Priority.ALARM, text, ONE_MISS, vital=True)


def _of_reconciliation(found: Reconciliation, delay: float) -> Iterator[Cause]:
    where = f" near x {found.at[0]:.0f}, y {found.at[1]:.0f}" if found.at else ""
    first = f"Sound {', '.join(found.suspects[:3])}, then check" if found.suspects else "Check"
    if found.has_changed:
        rate = f", at {found.rate.mass * 3600:+.0f} t/h" if found.rate else ""
        text = f"Unexplained weight has changed by {found.change:+.0f} t and {found.moment_change:.0f} t·m{rate}."
        yield Cause(
            "unexplained-change", Priority.ALARM, f"{text} {first} the deck loads.", delay, vital=True
        )
    if found.too_large:
        text = f"Unexplained weight of {found.weight.mass:+.0f} t{where}, or its moment, is over the limit."
        yield Cause(
            "unexplained-weight", Priority.ALARM, f"{text} {first} the deck loads.", delay, vital=True
        )
