import pytest

from drivers.links import SerialLink
from drivers.modbus import ModbusBus
from drivers.registers import Register, blocks
from tests.drivers.mock_device import Slaves, listening
from tests.support import until


def register(name="A", address=0, type="uint16", device=1, table="holding", **more):
    return Register(sensor=name, device=device, table=table, address=address, type=type, **more)


def bus(protocol, link, *registers, timeout=0.25):
    return ModbusBus("bus", protocol, link, registers, period=0.05, timeout=timeout)


def decoded(text, type, **more):
    return register(type=type, **more).decode([int(word, 16) for word in text.split()], 0).value


@pytest.mark.parametrize(
    ("type", "order", "words", "value"),
    [
        ("float32", "ABCD", "47F1 2000", 123456),
        ("float32", "CDAB", "2000 47F1", 123456),
        ("float32", "BADC", "F147 0020", 123456),
        ("float32", "DCBA", "0020 F147", 123456),
        ("int16", "ABCD", "FFFE", -2),
        ("uint16", "CDAB", "FFFE", 65534),
        ("uint16", "BADC", "0100", 1),
        ("int32", "CDAB", "FFFE FFFF", -2),
        ("uint32", "DCBA", "7856 3412", 0x12345678),
        ("int64", "CDAB", "FFFE FFFF FFFF FFFF", -2),
        ("uint64", "ABCD", "0000 0001 0000 0000", 2**32),
        ("float64", "DCBA", "0000 0000 0000 F83F", 1.5),
    ],
)
def test_every_type_and_word_order(type, order, words, value):
    assert decoded(words, type, order=order) == value


@pytest.mark.parametrize("code", [0x8000, -32768])
def test_a_no_data_code_is_never_a_number(code):
    values = [decoded(word, "int16", scale=0.001, no_data=(code,)) for word in ("07D0", "8000", "0BB8")]
    assert values == [2.0, None, 3.0]


def test_nor_is_nan_infinity_a_float_code_or_a_value_out_of_range():
    assert decoded("7FC0 0000", "float32") is decoded("7F80 0000", "float32") is None
    assert decoded("C479 F99A", "float32", no_data=(-999.9,)) is None
    assert decoded("0009", "uint16", valid=(0, 8)) is None


def test_neighbours_share_a_block_of_at_most_125_and_gaps_are_not_bridged():
    registers = [register(address=2 * n, type="float32") for n in range(70)]
    registers += [
        register(address=141),
        register(address=142, table="input"),
        register(address=143, device=2),
    ]
    assert [(b.address, b.count) for b in blocks(registers)] == [
        (0, 124),
        (124, 16),
        (141, 1),
        (142, 1),
        (143, 1),
    ]


@pytest.mark.parametrize(
    ("protocol", "wire"),
    [
        ("modbus-tcp", "net"),
        ("modbus-rtu", "serial"),
        ("modbus-rtu", "net"),
        ("modbus-ascii", "serial"),
        ("modbus-ascii", "net"),
    ],
)
async def test_neighbouring_registers_come_in_one_request(tmp_path, protocol, wire):
    slaves = Slaves({(1, 10): 0x3FC0, (1, 11): 0, (1, 12): 7})
    served = slaves.on_network(protocol) if wire == "net" else slaves.on_serial(tmp_path / "tty", protocol)
    registers = register("A", 10, "float32", table="input"), register("B", 12, table="input")
    async with served as link, listening(bus(protocol, link, *registers)) as heard:
        await until(lambda: heard.values == {"A": 1.5, "B": 7})
    assert set(slaves.requests) == {(1, 4, 10, 3)}


async def test_an_exception_reply_is_bad_for_that_register_alone():
    async with (
        Slaves({(1, 0): 5}).on_network() as link,
        listening(bus("modbus-tcp", link, register("A", 0), register("B", 1))) as heard,
    ):
        await until(lambda: heard.values == {"A": 5, "B": None})
    assert "exception 2" in heard.latest["B"].fault


async def test_a_bad_checksum_is_a_bad_reading(tmp_path):
    slaves = Slaves({(1, 0): 5})
    slaves.garbled = True
    async with (
        slaves.on_serial(tmp_path / "tty") as link,
        listening(bus("modbus-rtu", link, register())) as heard,
    ):
        await until(lambda: heard.all)
        assert heard.values == {"A": None}
        slaves.garbled = False
        await until(lambda: heard.values == {"A": 5})


@pytest.mark.parametrize("wire", ["serial", "gateway"])
@pytest.mark.parametrize("timeouts_late", [1.4, 4.4])
async def test_a_late_reply_is_never_taken_for_the_next(tmp_path, timeouts_late, wire):
    slaves = Slaves({(1, 0): 1000, (1, 200): 4000})
    slaves.delays[0] = 0.15 * timeouts_late
    served = slaves.on_serial(tmp_path / "tty") if wire == "serial" else slaves.on_network("modbus-rtu")
    registers = register("A", 0), register("B", 200)
    async with served as link, listening(bus("modbus-rtu", link, *registers, timeout=0.15)) as heard:
        await until(lambda: sum(reading.value == 4000 for reading in heard.all) >= 2)
    assert {(r.sensor, r.value) for r in heard.all} <= {("A", None), ("B", None), ("B", 4000)}


async def test_one_dead_device_does_not_starve_its_line_and_all_recover_from_an_unplugged_adapter(tmp_path):
    slaves = Slaves({(device, 0): device for device in (1, 2, 3)})
    slaves.silent = {2}
    registers = [register(str(device), device=device) for device in (1, 2, 3)]
    async with listening(bus("modbus-rtu", SerialLink(str(tmp_path / "tty")), *registers)) as heard:
        async with slaves.on_serial(tmp_path / "tty"):
            await until(lambda: sum(r.culprit == "device" for r in heard.all) >= 2)
            assert heard.values == {"1": 1, "2": None, "3": 3}
            asked = [request[0] for request in slaves.requests]
            assert asked.count(1) > asked.count(2)
        await until(lambda: {r.culprit for r in heard.latest.values()} == {"link"})
        slaves.silent = set()
        async with slaves.on_serial(tmp_path / "tty"):
            await until(lambda: heard.values == {"1": 1, "2": 2, "3": 3})


async def test_a_tcp_bus_finds_a_server_that_starts_late_and_restarts():
    slaves = Slaves({(1, 0): 5})
    async with slaves.on_network() as link:
        pass
    async with listening(bus("modbus-tcp", link, register())) as heard:
        for value in (5, 6):
            await until(lambda: heard.values == {"A": None})
            slaves.words[1, 0] = value
            async with slaves.on_network(port=link.port):
                await until(lambda value=value: heard.values == {"A": value})
    assert heard.all[0].culprit == "link"
