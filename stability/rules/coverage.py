"""Every section of the regulations that keelwatch answers to, and what it does about each."""

from dataclasses import dataclass
from enum import StrEnum


class Standing(StrEnum):
    CALCULATED = "calculated"
    CHECKED = "checked on the model"
    CONSTRUCTION = "construction"  # outside a loading computer


@dataclass(frozen=True)
class Section:
    section: str  # of 46 CFR
    title: str
    standing: Standing
    how: str


# A row is a section, its title, its standing's letter, and how. Cited sections come first, as in the CFR.
LETTERS = {"c": Standing.CALCULATED, "m": Standing.CHECKED, "x": Standing.CONSTRUCTION}
TABLE = """
170.055 | Definitions | c | The downflooding angle. A powered vessel with no openings is unknown.
170.170 | Weather criterion | c | For barges, tugs, supply vessels, dredges and ships.
170.173 | Unusual proportion and form | c | By (b), by (c), or on a sheltered route by (e).
170.285 | Free surface, intact | c | The worst pair of each consumable; other slack tanks at their worst.
170.290 | Free surface, damaged | c | The same, less the tanks that are holed.
170.295 | Passive roll tanks | c | As any slack tank. The reduction that it allows is not taken.
170.300 | Free surface of spoil | c | Spoil shifts as a liquid.
171.060 | Watertight subdivision | c | By `subdivision`, and as an advisory criterion. Type III is not.
171.065 | Type I subdivision | c | By `floodable-length` and `subdivision`. The draft is held to it live.
171.066 | Permeability for Type I | c | Within 171.065.
171.070 | Type II subdivision | c | Its standard of flooding and least spacing. The exemption of (c) is not.
171.072 | Permeability for Type II | c | Within 171.070.
173.095 | Towline pull | c | By (b) and by (c), for a tug and for a supply vessel that tows.
174.005 | Applicability | m | The vessel's type selects its subpart.
174.007 | Incorporation by reference | x | Standards for sliding doors. MSC.216(82) is applied in 174.360.
174.010 | Deck cargo barges | c | The type deck-barge. It passes by 174.015 and 170.170, or by 174.020.
174.015 | Intact stability | c | The area for the barge's service.
174.020 | Alternate criterion | c | The weather deck, the proportions and the height of the cargo.
174.030 | Drilling units | m | The types column-stabilized, self-elevating and surface.
174.035 | Definitions | c | Downflooding comes from the openings, and the condition from the mode.
174.040 | Metacentric height | c | As the unit floats, and as advice over its range of drafts.
174.045 | Intact stability | c | (a) to (c) in every direction. (d) is advisory, from the ballast pumps.
174.050 | Stability on bottom | c | In the mode elevated.
174.055 | Wind heeling moment | c | At each direction and attitude, from the windage.
174.065 | Damage stability | c | (a). The means of closing off pipes in (b) are construction.
174.070 | Damage assumptions | c | Moorings are dropped, and no ballast moves.
174.075 | Compartments flooded | c | Cases are generated. Any that the declared ones miss bind too.
174.080 | Self-elevating and surface units | c | Generates the cases.
174.085 | Column-stabilized units | c | Generates the cases.
174.090 | Permeability | c | By each compartment's kind; less only for machinery. A tank is also tried at 0.
174.100 | Watertight and weathertight appliances | c | (d). The other paragraphs are construction.
174.140 | Tugboats and towboats | m | The type tug.
174.145 | Intact stability | c | (b) to (e), at free trim.
174.180 | Offshore supply vessels | m | The type osv. Its tonnage is not checked.
174.185 | Intact stability | c | 170.170, and either 170.173 or (b) to (e).
174.190 | Collision bulkhead | m | Its place, by `validate`. Its height and its piping are construction.
174.195 | Bulkheads in machinery spaces | m | Ducts with no valve, by `validate`. The rest is construction.
174.200 | Damage to machinery spaces | c | Generates the cases.
174.205 | Over 16 offshore workers | c | Generates the cases.
174.207 | Damaged stability criteria | c | Extents, lesser extents, permeabilities and survival.
174.210 | Watertight doors | x | A door that is left open spreads the flooding in each case.
174.215 | Drainage of weather deck | x | Rails and freeing ports.
174.220 | Hatches and coamings | m | Closures and heights, by `validate`. Their fittings are construction.
174.225 | Hull penetrations | x | Discharges and shell connections.
174.240 | Liftboats | m | The type liftboat.
174.245 | General | m | As 174.220. The other sections that it cites are construction.
174.250 | Unrestricted service | c | As a drilling unit.
174.255 | Restricted service | c | Intact, damaged and on the bottom. (b)(2) is construction.
174.260 | Freeboard | c | The freeboard. Its marks are construction.
174.300 | Hopper dredges | m | The type hopper-dredge.
174.305 | Definitions | m | The length and the working freeboard come from the vessel's file.
174.310 | General | c | As loaded, full of sea water, and over the range of spoil densities.
174.315 | Extent of damage | c | Generates the cases, anywhere along the length.
174.320 | Damage survival | c | (a) to (e), with stages of flooding.
174.325 | Equalization | c | A duct counts if it has no valve and takes at most 15 minutes.
174.330 | Jettisoning of spoil | c | Assumed if each condition is met. `validate` names any that is not.
174.335 | Watertight doors | m | Each sill against the final waterlines, by `validate`.
174.340 | Collision bulkhead | m | Its place, by `validate`.
174.350 | Dry cargo ships | m | The type dry-cargo. Its tonnage is not checked.
174.355 | Definitions | m | Each is taken to be a new ship.
174.360 | Calculations | c | The subdivision index, by `subdivision`. Its GM curve is held to live.
"""


def sections() -> list[Section]:
    rows = (line.split(" | ") for line in TABLE.strip().splitlines())
    return [Section(section, title, LETTERS[letter], how) for section, title, letter, how in rows]
