"""What `wythe check` says of a wall."""

import pytest

from helpers import case
from wythe.cases.masonry.description import description_rows

CORRODED = {"kind": "corroded_ties", "section_loss": 0.4}
SCATTERED = {"distribution": "lognormal", "mean": 0.25, "cov": 0.3}


def described(overrides, name="veneer-inward"):
    return dict(description_rows(case(overrides, name)))


@pytest.mark.parametrize(
    ("defect", "words"),
    [
        (CORRODED, "all the ties are corroded, and have lost 40% of their section"),
        (
            CORRODED | {"fraction": 0.5, "section_loss": SCATTERED, "top_over_base": 2},
            "a random 50% of the ties are corroded, and have lost a mean 25% of their section at the wall's base, "
            "rising in a straight line to 50% at its top (COV 0.3)",
        ),
        (CORRODED | {"top_over_base": 4}, "rising in a straight line to 100% at 50% of its height"),
        (CORRODED | {"top_over_base": 0.5}, "falling in a straight line to 20% at its top"),
        (
            {"kind": "missing_ties", "y_mm": [1200, 2400]},
            "all the ties from 1200 to 2400 mm above the base are missing",
        ),
        ({"kind": "offset_ties", "fraction": 0.2}, "a random 20% of the ties are installed off line"),
        ({"kind": "unbonded_joints", "fraction": 0.004}, "a random 0.4% of the mortar joints have no bond"),
    ],
)
def test_a_defect_says_how_many_where_and_how_badly(defect, words):
    assert described({"defects": [defect]})["defect"].endswith(words)


def test_the_studs_size_name_and_load_are_given():
    timber = described({"studs.size": "90x45", "studs.axial_load_kn": 4}, "house-wall")
    assert "mgp10 timber; 90x45 studs" in timber["from the library"]
    assert "timber, 90 x 45 mm" in timber["studs"]
    assert timber["load on studs"].startswith("4 kN of compression on each")
    assert timber["load on studs"].endswith("a jamb carries up to 10 kN")  # its own, and half of three cut studs'
    steel = described({"studs.size": "362s162-43", "studs.axial_load_kn": -2}, "house-wall")
    assert "362S162-43 steel studs" in steel["from the library"]
    assert "timber" not in steel["from the library"] + steel["studs"]
    assert steel["load on studs"].startswith("2 kN of uplift")


def test_an_opening_that_was_moved_to_whole_bricks_says_what_it_was():
    window = {"x_mm": 1050, "y_mm": 900, "width_mm": 900, "height_mm": 1000}
    assert described({"openings": [window]})["opening"].startswith("900 x 1000 mm became 840 x 1032 mm at (1080, 860")
