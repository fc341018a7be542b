import asyncio
import socket
import struct

import pytest
from pymodbus.client import AsyncModbusTcpClient

from daemon import service
from daemon.link.client import ask
from daemon.link.messages import Refusal
from tests.daemon.bench import PLC, TENDER, Bench, install
from tests.daemon.test_service import alarming, live, status_when
from tests.support import run, run_json, until

DAMAGE = "criterion:46cfr174.065"
WIDE_BAND = TENDER | {"warning_band": {"46cfr174.065": 3.0}}


def test_a_warning_left_unacknowledged_becomes_an_alarm(tmp_path):
    bench = Bench(install(tmp_path, vessel=WIDE_BAND, escalate=20))
    assert bench.run(LT=0, LW=0)["sounding"]
    assert (bench.run(15)["sounding"], bench.alarms[DAMAGE][0]) == (False, "warning")
    assert (bench.run(10)["sounding"], bench.alarms[DAMAGE]) == (True, ("alarm", "unacknowledged"))
    bench.act("acknowledge", id=DAMAGE)
    bench.run(30)
    assert bench.alarms[DAMAGE] == ("warning", "acknowledged")


def test_a_margin_hovering_at_its_band_does_not_chatter(tmp_path):
    margin = next(
        c["margin"]
        for c in Bench(install(tmp_path, vessel=TENDER)).run(LT=1, LW=0)["criteria"]
        if "065" in c["id"]
    )
    bench = Bench(install(tmp_path, vessel=TENDER | {"warning_band": {"46cfr174.065": margin}}))
    for level in (1.02, 0.98) * 3:
        bench.run(5, LT=level, LW=0)
    assert [data["event"] for kind, _, data in bench.records if kind == "alarm" and data["id"] == DAMAGE] == [
        "raised"
    ]


def test_silence_lasts_thirty_seconds_and_a_new_alarm_ends_it(tmp_path):
    bench = Bench(install(tmp_path))
    bench.run(4, LT=None, LW=0)
    bench.act("silence")
    assert [bench.run(29)["sounding"], bench.run(1)["sounding"]] == [False, True]
    bench.act("silence")
    assert bench.run(4, LW=None)["sounding"]


def test_a_shelved_alarm_comes_back_and_one_on_stability_cannot_be_shelved(tmp_path):
    bench = Bench(install(tmp_path, vessel=WIDE_BAND))
    bench.run(4, LT=None, LW=0)
    with pytest.raises(Refusal, match="cannot be shelved"):
        bench.act("shelve", id=DAMAGE, reason="noisy", minutes=5)
    bench.act("shelve", id="gauge:LT", reason="on order", minutes=1)
    bench.run(55)
    assert bench.alarms["gauge:LT"][1] == "shelved"
    bench.run(6)
    assert bench.alarms["gauge:LT"][1] == "unacknowledged"


async def test_alarm_states_outlive_a_restart(tmp_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        installation = install(tmp_path, vessel=TENDER, buses=[PLC | {"port": unused.getsockname()[1]}])
        async with service.running(installation, tmp_path):
            await status_when(tmp_path, lambda status: len(status["alarms"]) == 2)
            for command in (["ack", "stability-unknown"], ["shelve", "bus:plc", "--reason", "cable"]):
                await asyncio.to_thread(run, "alarms", *command, "--by", "the watch", "--state", tmp_path)
        async with service.running(installation, tmp_path):
            await status_when(tmp_path, lambda status: status["age"] is not None)
            alarms = (await asyncio.to_thread(run_json, "alarms", "list", "--state", tmp_path))["alarms"]
    assert {alarm["id"]: alarm["state"] for alarm in alarms} == {
        "stability-unknown": "acknowledged",
        "bus:plc": "shelved",
    }
    assert 3500 < alarms[1]["shelf"]["seconds"] < 3600


async def test_the_horn_and_heartbeat_are_the_only_things_written(tmp_path):
    async with live(tmp_path, horn={"bus": "plc", "device": 9, "coil": 4, "heartbeat": 5}) as slaves:
        await until(lambda: {(9, 4, False), (9, 5, True), (9, 5, False)} == set(slaves.writes))
        slaves.words[1, 0] = 0x8000
        await status_when(tmp_path, alarming("gauge:LT"))
        slaves.writes.clear()
        await until(lambda: (9, 4, True) in slaves.writes)
        await ask(tmp_path, "acknowledge", id="gauge:LT", by="the watch")
        slaves.writes.clear()
        await until(lambda: (9, 4, False) in slaves.writes)
        slaves.silent = {9}
        await status_when(tmp_path, alarming("horn"))
    assert {request[1:3] for request in slaves.requests if request[1] != 3} == {(5, 4), (5, 5)}


async def test_a_control_system_can_read_the_verdict_and_cannot_write(tmp_path):
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    async with (
        live(tmp_path, modbus_server={"port": port}) as slaves,
        AsyncModbusTcpClient("127.0.0.1", port=port) as client,
    ):
        words = (await client.read_input_registers(0, count=44)).registers
        assert (words[1], words[22], words[34]) == (1, 1, 3)  # a pass, GM met, and 174.050 does not apply
        assert struct.unpack(">f", struct.pack(">2H", *words[20:22]))[0] == pytest.approx(61 / 3 - 0.05)
        assert (await client.write_register(1, 1)).isError()
        assert (await client.write_coil(1, True)).isError()
        slaves.words |= {(1, 0): 5000, (1, 1): 8000}

        async def failed():
            later = (await client.read_holding_registers(0, count=2)).registers
            return later[1] == 2 and later[0] != words[0]

        await until(failed)
