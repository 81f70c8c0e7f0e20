"""The files around a topology, as people save them, give the same plan."""

import pytest

from tests.files.samples import ENCODINGS, SAMPLES, write

WORKSPACE = {
    "inventory/inventory.yaml": "files: [links.csv]\nlinks:\n  - {a: ON, b: Zürich, capacity: '2,5G'}\n",
    "inventory/links.csv": SAMPLES["links.csv"],
    "inventory/deployed.yaml": "sensors:\n  - {name: 007, node: Zürich}\n",
    "policies/default.yaml": "targets: [1e3]\nsources: [NO]\nplacement: {forbid: Zürich, require: 010}\n",
}


def outcome(cli, folder, save=str, quality="0.8"):
    for name, text in WORKSPACE.items():
        write(folder, name, save(text))
    plan = cli("plan", "--workspace", folder, "--quality", quality, "--format", "json").json
    return plan["sensors"], plan["baseline_mbps"], plan["topology"]["links"], len(plan["changes"]["move"])


@pytest.mark.parametrize("form", ENCODINGS)
def test_saved_forms(cli, tmp_path, form):
    assert outcome(cli, tmp_path, ENCODINGS[form]) == (["010"], 2500, 4, 1)


def test_quality_as_people_type_it(cli, tmp_path):
    assert outcome(cli, tmp_path, quality="0,8") == outcome(cli, tmp_path)
    assert "Did you mean 80%?" in cli("plan", "--workspace", tmp_path, "--quality", "80").err


@pytest.mark.parametrize(
    ("name", "policy", "size"),
    [
        ("Ntt.gml", "targets: [Tokyo]\nsources: [London, Miami]", {"nodes": 47, "links": 216}),
        (
            "SwitchL3.graphml",
            "targets: [Fribourg]\nsources: ['CERN*', 'Swisscom*']",
            {"nodes": 42, "links": 63},
        ),
    ],
)
def test_the_zoo_plans_as_it_is(cli, shared, tmp_path, name, policy, size):
    files = ["--topology", shared / "data/files/zoo" / name, "--policy", write(tmp_path, "p.yaml", policy)]
    plan = cli("plan", *files, "--workspace", tmp_path, "--quality", "0.8", "--format", "json").json
    assert (plan["status"], plan["topology"].items() >= size.items()) == ("optimal", True)
    assert plan["baseline_mbps"] > 0
