"""The lists of hazardous air pollutants and exempt compounds."""

import csv
from pathlib import Path

import pytest

from rulebook import records
from rulebook.chemistry import chemicals
from rulebook.words import keyword_key
from tests.rulebook.works import coating, gist, ingredient, judged, line, one, row, use

# Where our name is not found in the one that 40 CFR 51.100(s)(1) prints.
PRINTED_AS = {
    "98-56-6": "parachlorobenzotrifluoride",
    "540-88-5": "t-butyl acetate",
    "124-68-5": "2-amino-2-methyl-1-propanol",
    "163702-07-6": "HFE-7100",
    "163702-08-7": "2-(difluoromethoxymethyl)",
    "163702-05-4": "HFE-7200",
    "163702-06-5": "2-(ethoxydifluoromethyl)",
    "29118-24-9": "trans-1,3,3,3-tetrafluoropropene",
    "102687-65-0": "trans 1-chloro-3,3,3-trifluoroprop-1-ene",
    "754-12-1": "2,3,3,3-tetrafluoropropene",
    "406-78-0": "1,1,2,2-Tetrafluoro-1-(2,2,2-trifluoroethoxy)",
}


def test_the_exempt_compounds_are_those_of_the_regulation():
    text = (Path(__file__).parent / "data" / "exempt-compounds-51.100s.csv").read_text(encoding="utf-8")
    printed = [each["name_as_printed"] for each in csv.DictReader(text.splitlines())]
    named = [keyword_key(name) for name in printed if "siloxanes" not in name and "class:" not in name]
    ours = [
        each for each in chemicals.exempt_compounds() if "siloxane" not in each.name and "Perfluoro" not in each.name
    ]
    assert len(ours) == len(named) == 62
    for each in sorted(ours, key=lambda each: -len(PRINTED_AS.get(each.cas, each.name))):
        key = keyword_key(PRINTED_AS.get(each.cas, each.name))
        named.remove(min((name for name in named if key in name), key=len))


def test_every_number_has_its_check_digit():
    for path in (Path(chemicals.__file__).parent / "data").glob("*.csv"):
        for each in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            assert not each["cas"] or chemicals.normalize_cas(each["cas"]) == each["cas"], each


def cap(measure):
    return [line(""), row(records.PermitLimit, name="Cap", measure=measure, window="day", limit=15, unit="lb")]


def test_the_glycol_ethers_add_up_as_one_hap_but_for_butoxyethanol():
    held = [ingredient("Paint", cas, 10) for cas in ("112-34-5", "112-07-2", "111-76-2", "108-65-6")]
    for measure in ("hap", "single-hap"):
        assert gist(one("permit", cap(measure), coating("Paint", 40, hap_free=None), held, use("Paint", 10))) == (
            "fail",
            20,
            15,
        )


@pytest.mark.parametrize("measure", ["hap", "single-hap"])
@pytest.mark.parametrize(
    ("name", "said", "statuses"),
    [
        ("Glycol ether blend", {}, {"incomplete"}),
        ("Heptyl Carbitol", {}, {"incomplete"}),
        ("2-Pentyloxyethanol", {}, {"incomplete"}),
        ("Glycol ether blend", {"hap": True}, {"fail", "pass"}),
        ("Glycol ether blend", {"hap": False}, {"pass"}),
        ("Tripropylene glycol methyl ether", {}, {"pass"}),
        ("Acrylic resin", {}, {"pass"}),
    ],
)
def test_an_ingredient_named_like_a_glycol_ether_is_asked_about(measure, name, said, statuses):
    listed = [
        row(records.Ingredient, material="Paint", cas="6196-58-3", name=name, wt_pct=20, **said),
        ingredient("Paint", "108-88-3", 1),
    ]
    results = judged("permit", cap(measure), coating("Paint", 40, hap_free=None), listed, use("Paint", 10))
    assert {result.status for result in results} == statuses - (
        {"pass"} if "fail" in statuses and measure == "hap" else set()
    )
    assert all(name in result.note for result in results if result.status == "incomplete")
