from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from drivers.registers import Register
from simulator.encoding import registers
from tests.daemon.bench import GAUGES
from vessel_config.instruments_schema import WORDS, Sensor


@given(
    st.sampled_from(sorted(WORDS.keys() - {"bool"})),
    st.sampled_from(["ABCD", "CDAB", "BADC", "DCBA"]),
    st.none() | st.floats(0, 30),
)
def test_what_the_simulator_sends_is_what_the_driver_reads(type, order, level):
    sensor = Sensor(**GAUGES[0] | {"type": type, "order": order})
    wiring = {"device": 1, "table": "holding", "address": 0, "type": type, "order": order}
    read = Register(sensor="LT", scale=0.001, valid=(0, 31), **wiring).decode(registers(sensor, level), 0)
    assert read.value == (None if level is None else approx(level, abs=6e-4))
