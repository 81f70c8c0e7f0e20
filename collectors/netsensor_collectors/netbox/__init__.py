"""NetBox as a source of devices, links and deployed boxes. It is only read."""

from netsensor.plugins import SourceReport
from netsensor_collectors.netbox.options import NetboxOptions


class NetboxCollector:
    options = NetboxOptions

    def fetch(self, options: NetboxOptions) -> SourceReport:
        from netsensor_collectors.netbox.client import connect
        from netsensor_collectors.netbox.filters import check_filter
        from netsensor_collectors.netbox.report import make_report
        from netsensor_collectors.netbox.survey import survey

        with connect(options) as client:
            check_filter(client, options.filter)
            return make_report(survey(client, options), options)
