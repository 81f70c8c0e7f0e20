"""Everything that devices, sources, files and the inventory say, as one topology."""

from netsensor.collecting.reconcile.network import reconcile

__all__ = ["reconcile"]
