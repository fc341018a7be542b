"""NMEA 0183 sentences: MWV, MWD, HDT and XDR.

The library frames and checksums them. The fields are read here, because real talkers send sentences
with one bad field that a parser would refuse whole.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pynmeagps.nmeahelpers import calc_checksum, get_parts

from drivers.reading import Channel

SENTENCE = re.compile(r"\$[0-9A-Z]{4,}[ -)+-~]*\*[0-9A-Fa-f]{2}")  # after any time stamp or tag block
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
KNOTS = {"N": 1.0, "K": 1 / 1.852, "M": 3.6 / 1.852, "S": 1.609344 / 1.852}
USUAL_NAMES = {"heel": ("ROLL", "HEEL"), "trim": ("PTCH", "PITCH", "TRIM")}


class Garbled(Exception):
    """The line has no checksum, or the wrong one."""


class NoValue(Exception):
    """The sentence is about the sensor but holds no value. The message says why."""


@dataclass(frozen=True)
class Sentence:
    talker: str
    kind: str
    fields: Sequence[str]
    text: str

    @classmethod
    def parse(cls, line: str) -> "Sentence":
        if not (found := SENTENCE.search(line)):
            raise Garbled
        content, talker, kind, fields, checksum = get_parts(found.group())
        if calc_checksum(content) != checksum.upper():
            raise Garbled
        return cls(talker, kind, fields, found.group())

    def field(self, index: int) -> str:
        return self.fields[index] if 0 <= index < len(self.fields) else ""

    def number(self, index: int) -> float:
        if not NUMBER.fullmatch(text := self.field(index)):
            raise NoValue(f'its field reads "{text}"' if text else "its field is blank")
        return float(text)


@dataclass(frozen=True, kw_only=True)
class Field(Channel):
    """Values come in knots and degrees."""

    measures: str
    reference: str = "relative"  # of wind: "relative" or "true" from the bow (MWV), or from "north" (MWD)
    talker: str | None = None
    transducer: str | None = None

    def value_in(self, sentence: Sentence) -> float | None:
        """None if the sentence is about something else."""
        if self.talker not in (None, sentence.talker):
            return None
        if self.measures in USUAL_NAMES:
            return self._tilt(sentence) if sentence.kind == "XDR" else None
        if self.measures == "heading":
            return sentence.number(0) if sentence.kind == "HDT" else None
        if self.reference == "north":
            return (
                sentence.number(4 if self.measures == "wind-speed" else 0) if sentence.kind == "MWD" else None
            )
        return self._wind(sentence) if sentence.kind == "MWV" else None

    def _wind(self, sentence: Sentence) -> float | None:
        if sentence.field(1) != self.reference[0].upper():
            return None
        if len(sentence.fields) > 4 and sentence.field(4) != "A":  # older talkers send no status at all
            raise NoValue("it marks its data as invalid")
        if self.measures == "wind-direction":
            return sentence.number(0)
        if sentence.field(3) not in KNOTS:
            raise NoValue("it gives no known unit")
        return sentence.number(2) * KNOTS[sentence.field(3)]

    def _tilt(self, sentence: Sentence) -> float | None:
        # Groups are (type, value, unit, name). Stray fields can shift them, so each is found by its name.
        names = (self.transducer.upper(),) if self.transducer else USUAL_NAMES[self.measures]
        places = {name.upper(): index for index, name in enumerate(sentence.fields)}
        if (at := next((places[name] for name in names if name in places), None)) is None:
            return None
        if (sentence.field(at - 3), sentence.field(at - 1)) != ("A", "D"):
            raise NoValue("it is not an angle in degrees")
        tilts = (
            sentence.field(places[n] - 2) for usual in USUAL_NAMES.values() for n in usual if n in places
        )
        if any(NUMBER.fullmatch(tilt) and abs(float(tilt) * self.scale) > 90 for tilt in tilts):
            raise NoValue("its angles are marked as degrees, but cannot be")
        return sentence.number(at - 2)
