import asyncio
import os
import socket
import tty

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from drivers.links import NetworkLink, SerialLink
from drivers.nmea import NmeaBus
from drivers.sentences import Field
from tests.drivers.mock_device import listening
from tests.support import until

MEASURES = ("wind-speed", "wind-direction", "heading", "heel", "trim")
WIND = b"$WIMWV,045.0,R,50.0,N,A*17\r\n"


def bus(link=None, udp=False, **more):
    return NmeaBus("mast", link, tuple(Field(sensor=m, measures=m, **more) for m in MEASURES), udp, 0.05)


def read(line):
    return {reading.sensor: reading.value for reading in bus().read(line, 0)}


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("$WIMWV,045.0,R,50.0,N,A*17", {"wind-speed": 50, "wind-direction": 45}),
        ("$WIMWV,045.0,R,92.6,K,A*1A", {"wind-speed": approx(50), "wind-direction": 45}),
        ("$WIMWV,045.0,R,50.0,N,V*00", {"wind-speed": None, "wind-direction": None}),
        ("$WIMWV,045.0,R,,N,A*0C", {"wind-speed": None, "wind-direction": 45}),
        ("$IIXDR,A,,D,PTCH,A,-3.4,D,ROLL*58", {"trim": None, "heel": -3.4}),
        ("\\s:gyro*00\\$HEHDT,092.34,T*13", {"heading": 92.34}),
    ],
)
def test_units_status_flags_and_blanks(line, values):
    assert read(line) == values


def test_a_wrong_or_missing_checksum_is_dropped_and_counted():
    mast = bus()
    assert mast.read("$WIMWV,045.0,R,50.0,N,A*18", 0) + mast.read("$WIMWV,045.0,R,50.0,N,A", 0) == []
    assert mast.dropped == 2


@given(
    st.sampled_from(["MWV", "XDR", "HDT"]),
    st.lists(st.sampled_from(["", "R", "A", "D", "N", "ROLL", "nan", "1e9", "-"]), max_size=9),
)
def test_a_sentence_with_no_number_in_it_never_gives_one(kind, fields):
    from pynmeagps.nmeahelpers import calc_checksum

    content = ",".join([f"II{kind}", *fields])
    assert set(read(f"${content}*{calc_checksum(content)}").values()) <= {None}


@pytest.mark.parametrize(
    ("log", "options", "expected"),
    [
        (
            "bandg-zeus",
            {},
            {
                "wind-direction": (150, 57.5),
                "wind-speed": (150, 13.0),
                "heel": (148, -1.0),
                "trim": (148, 2.9),
            },
        ),
        ("bandg-zeus", {"reference": "true"}, {"wind-direction": (150, 96.6), "wind-speed": (150, 11.2)}),
        ("tnt-revolution", {}, {"heel": (0, None), "trim": (0, None)}),
        ("gofree-merrimac", {}, {"wind-direction": (141, 297.6), "heel": (141, 0.5), "trim": (0, None)}),
        ("n2kd-183-merrimac", {}, {"wind-direction": (122, 327.6), "wind-speed": (122, 1.89)}),
        ("n2kd-183-merrimac", {"talker": "24"}, {"wind-direction": (25, 88.8)}),
        ("marine-api-sample1", {}, {"wind-direction": (4, 273), "wind-speed": (4, 24.3)}),
        ("sikuliaq-gyro", {}, {"heading": (2000, 92.34)}),
        ("sikuliaq-seapath", {}, {"heading": (500, 92.05)}),
        ("sikuliaq-wind-relative", {}, {"wind-direction": (5000, 356), "wind-speed": (5000, 12.7)}),
        (
            "sikuliaq-wind-true",
            {"reference": "north"},
            {"wind-direction": (5000, 75.2), "wind-speed": (5000, 4.2)},
        ),
    ],
)
def test_real_logs(reference, log, options, expected):
    mast = bus(**options)
    readings = [
        r
        for line in (reference / f"nmea/{log}.log").read_text("latin-1").splitlines()
        for r in mast.read(line, 0)
    ]
    for sensor, (count, first) in expected.items():
        values = [r.value for r in readings if r.sensor == sensor and r.value is not None]
        assert (len(values), values[0] if values else None) == (count, first), sensor


async def test_over_tcp_in_pieces_and_after_the_talker_hangs_up():
    async def talk(_reader, writer):
        for piece in (b"\xff\x00 noise\n" + WIND[:9], WIND[9:]):
            writer.write(piece)
            await asyncio.sleep(0.02)
        writer.close()

    server = await asyncio.start_server(talk, "127.0.0.1", 0)
    async with server, listening(bus(NetworkLink(*server.sockets[0].getsockname()))) as heard:
        await until(lambda: [r.value for r in heard.all if r.sensor == "wind-speed"][:3] == [50, None, 50])


async def test_over_udp():
    with socket.socket(type=socket.SOCK_DGRAM) as spare:
        spare.bind(("127.0.0.1", 0))
        address = spare.getsockname()
    with socket.socket(type=socket.SOCK_DGRAM) as talker:
        async with listening(bus(NetworkLink(*address), udp=True)) as heard:
            await until(lambda: talker.sendto(WIND.strip(), address) and heard.values.get("wind-speed") == 50)


async def test_over_a_serial_adapter_that_is_pulled_and_put_back(tmp_path):
    async with listening(bus(SerialLink(str(tmp_path / "tty"), 4800))) as heard:
        for _ in range(2):
            await until(lambda: heard.latest and heard.latest["wind-speed"].culprit == "link")
            master, slave = os.openpty()
            tty.setraw(slave)
            (tmp_path / "tty").symlink_to(os.ttyname(slave))
            await until(lambda master=master: os.write(master, WIND) and heard.values["wind-speed"] == 50)
            (tmp_path / "tty").unlink()
            os.close(master)
            os.close(slave)


def test_a_talker_with_no_valid_data_does_not_block_one_that_has():
    mast = bus()
    mast.read("$WIMWV,045.0,R,50.0,N,V*00", 0)
    assert mast.read("$IIMWV,273,R,24.3,N,A*10", 1)[0].value == 24.3
