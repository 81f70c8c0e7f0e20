import pytest

from netsensor.notes import Note
from netsensor.topology.document import to_document
from netsensor.topology.formats import read_topology
from netsensor.topology.formats.writers import to_json
from netsensor.topology.model import Link, Topology
from tests.files.samples import LINKS, SAMPLES, speeds, write


@pytest.mark.parametrize("name", ["out.graphml", "out.json"])
def test_a_file_reads_back_the_same(cli, tmp_path, name):
    source = write(tmp_path, "net.gml", SAMPLES["net.gml"])
    assert cli("export", "--topology", source, "--output", tmp_path / name) == (0, "", "")
    assert to_document(read_topology(tmp_path / name)) == to_document(read_topology(source))


def test_the_workspace_goes_to_standard_output(cli, tmp_path):
    write(tmp_path, "inventory/links.csv", SAMPLES["links.csv"])
    write(tmp_path, "inventory/inventory.yaml", "files: [links.csv]")
    result = cli("export", "--workspace", tmp_path, "--format", "graphml")
    assert result.out.startswith("<?xml")
    assert sorted(bps for *_, bps in speeds(read_topology(write(tmp_path, "out", result.out)))) == sorted(
        bps for *_, bps in LINKS
    )
    assert len(cli("export", "--workspace", tmp_path).json["edges"]) == 3


def test_a_partial_topology_stays_partial(cli, tmp_path):
    partial = Topology.of([], [Link("x", "y", 1, 1)], [Note("missing", "z failed")])
    source = write(tmp_path, "in.json", to_json(partial))
    assert "z failed" in cli("export", "--topology", source, "-o", tmp_path / "out.graphml").err
    assert read_topology(tmp_path / "out.graphml").notes == partial.notes


@pytest.mark.parametrize(
    ("name", "message"), [("out.csv", "does not write .csv"), ("net.json", "being read")]
)
def test_outputs_that_are_refused(cli, tmp_path, name, message):
    source = write(tmp_path, "net.json", SAMPLES["net.json"])
    result = cli("export", "--topology", source, "--output", tmp_path / name)
    assert (result.code, message in result.err) == (1, True)
    assert source.read_text(encoding="utf-8") == SAMPLES["net.json"]
