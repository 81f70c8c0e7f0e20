import re
from pathlib import Path

import pytest

from netsensor.inventory.load import load_inventory


@pytest.mark.parametrize("page", ["inventory", "snmp", "napalm"])
def test_the_example_inventory_loads_without_a_warning(space, page):
    text = (Path(__file__).parents[2] / f"docs/{page}.md").read_text()
    inventory = load_inventory(space.inventory(re.search(r"```yaml\n(.*?)```", text, re.DOTALL)[1]))
    assert (len(inventory.devices) >= 2, inventory.notes) == (True, ())
