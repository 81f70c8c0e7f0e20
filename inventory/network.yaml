# Larkfield Broadband, an invented regional ISP: 40 routers in four cities and their towns,
# with three transit providers, two exchanges, a private peer and three data centres.
version: 1

nodes:
  # Other people's networks. They attack, and they never host a sensor.
  - {name: transit-a, role: transit, external: true}
  - {name: transit-b, role: transit, external: true}
  - {name: transit-c, role: transit, external: true}
  - {name: ix-metro, role: peering, external: true}
  - {name: ix-coast, role: peering, external: true}
  - {name: pni-video, role: peering, external: true}

  # Border routers
  - {name: edge-1, site: alder, role: edge}
  - {name: edge-2, site: alder, role: edge}
  - {name: edge-3, site: brook, role: edge}
  - {name: edge-4, site: brook, role: edge}
  - {name: edge-5, site: cove, role: edge}

  # Core: two routers in each large city, one in each small one
  - {name: core-1, site: alder, role: core}
  - {name: core-2, site: alder, role: core}
  - {name: core-3, site: brook, role: core}
  - {name: core-4, site: brook, role: core}
  - {name: core-5, site: cove, role: core}
  - {name: core-6, site: dale, role: core}

  # Data centres, each behind its own gateways
  - {name: dcgw-1, site: alder, role: gateway}
  - {name: dcgw-2, site: alder, role: gateway}
  - {name: dcgw-3, site: brook, role: gateway}
  - {name: dcgw-4, site: dale, role: gateway}
  - {name: dc-alder, site: alder, role: datacentre}
  - {name: dc-brook, site: brook, role: datacentre}
  - {name: dc-dale, site: dale, role: datacentre}

  # Service routers
  - {name: dns-1, site: alder, role: service}
  - {name: dns-2, site: cove, role: service}
  - {name: voip-1, site: brook, role: service}

  # Aggregation
  - {name: agg-1, site: alder, role: aggregation}
  - {name: agg-2, site: alder, role: aggregation}
  - {name: agg-3, site: brook, role: aggregation}
  - {name: agg-4, site: brook, role: aggregation}
  - {name: agg-5, site: cove, role: aggregation}
  - {name: agg-6, site: dale, role: aggregation}

  # Subscriber gateways in the towns
  - {name: bng-elm, site: elm, role: access}
  - {name: bng-fern, site: fern, role: access, tags: [business]}
  - {name: bng-glen, site: glen, role: access}
  - {name: bng-holt, site: holt, role: access}
  - {name: bng-iver, site: iver, role: access}
  - {name: bng-juniper, site: juniper, role: access}
  - {name: bng-kiln, site: kiln, role: access, tags: [business]}
  - {name: bng-lea, site: lea, role: access}
  - {name: bng-moor, site: moor, role: access}
  - {name: bng-nook, site: nook, role: access}
  - {name: bng-oak, site: oak, role: access}
  - {name: bng-pike, site: pike, role: access}
  - {name: bng-campus, site: brook, role: access, tags: [students]}

links:
  # Transit and peering
  - {a: transit-a, b: edge-1, capacity: 100G, b_port: et-0/0/0}
  - {a: transit-a, b: edge-3, capacity: 100G, b_port: et-0/0/0}
  - {a: transit-b, b: edge-2, capacity: 100G, b_port: et-0/0/0}
  - {a: transit-c, b: edge-5, capacity: 10G, b_port: xe-0/1/0}
  - {a: ix-metro, b: edge-2, capacity: 100G, b_port: et-0/0/1}
  - {a: ix-coast, b: edge-5, capacity: 10G, b_port: xe-0/1/1}
  - {a: pni-video, b: edge-4, capacity: 40G, b_port: et-0/0/0}

  # Border to core
  - {a: edge-1, b: core-1, capacity: 100G}
  - {a: edge-1, b: core-2, capacity: 100G}
  - {a: edge-2, b: core-1, capacity: 100G}
  - {a: edge-2, b: core-2, capacity: 100G}
  - {a: edge-3, b: core-3, capacity: 100G}
  - {a: edge-3, b: core-4, capacity: 100G}
  - {a: edge-4, b: core-4, capacity: 40G}
  - {a: edge-5, b: core-5, capacity: 40G}

  # Core ring; the two rows from core-1 to core-3 are parallel links and add up
  - {a: core-1, b: core-2, capacity: 400G}
  - {a: core-3, b: core-4, capacity: 400G}
  - {a: core-1, b: core-3, capacity: 100G, a_port: et-1/0/0, b_port: et-1/0/0}
  - {a: core-1, b: core-3, capacity: 100G, a_port: et-1/0/1, b_port: et-1/0/1}
  - {a: core-2, b: core-4, capacity: 100G}
  - {a: core-4, b: core-5, capacity: 100G}
  - {a: core-5, b: core-6, capacity: 40G}
  - {a: core-6, b: core-2, capacity: 100G}

  # Data centres
  - {a: dcgw-1, b: core-1, capacity: 100G}
  - {a: dcgw-2, b: core-2, capacity: 100G}
  - {a: dc-alder, b: dcgw-1, capacity: 100G}
  - {a: dc-alder, b: dcgw-2, capacity: 100G}
  - {a: dcgw-3, b: core-3, capacity: 100G}
  - {a: dcgw-3, b: core-4, capacity: 100G}
  - {a: dc-brook, b: dcgw-3, capacity: 100G}
  - {a: dc-brook, b: core-4, capacity: 10G}
  - {a: dcgw-4, b: core-6, capacity: 40G}
  - {a: dcgw-4, b: core-5, capacity: 40G}
  - {a: dc-dale, b: dcgw-4, capacity: 100G}

  # Services
  - {a: dns-1, b: dcgw-1, capacity: 10G}
  - {a: dns-1, b: dcgw-2, capacity: 10G}
  - {a: dns-2, b: core-5, capacity: 10G}
  - {a: voip-1, b: dcgw-3, capacity: 10G}
  - {a: voip-1, b: agg-3, capacity: 10G}

  # Aggregation
  - {a: agg-1, b: core-1, capacity: 40G}
  - {a: agg-2, b: core-2, capacity: 40G}
  - {a: agg-1, b: agg-2, capacity: 40G}
  - {a: agg-3, b: core-3, capacity: 40G}
  - {a: agg-4, b: core-4, capacity: 40G}
  - {a: agg-3, b: agg-4, capacity: 40G}
  - {a: agg-5, b: core-5, capacity: 40G}
  - {a: agg-6, b: core-6, capacity: 40G}
  - {a: agg-5, b: agg-6, capacity: 10G}

  # Towns, on rings where the fibre allows
  - {a: bng-elm, b: agg-1, capacity: 10G}
  - {a: bng-elm, b: bng-fern, capacity: 10G}
  - {a: bng-fern, b: agg-2, capacity: 10G}
  - {a: bng-glen, b: agg-1, capacity: 10G}
  - {a: bng-holt, b: agg-2, capacity: 10G}
  - {a: bng-iver, b: agg-3, capacity: 10G}
  - {a: bng-iver, b: bng-juniper, capacity: 10G}
  - {a: bng-juniper, b: agg-4, capacity: 10G}
  - {a: bng-kiln, b: agg-4, capacity: 10G}
  - {a: bng-campus, b: agg-3, capacity: 10G}
  - {a: bng-lea, b: agg-5, capacity: 10G}
  - {a: bng-moor, b: agg-5, capacity: 10G}
  - {a: bng-nook, b: agg-6, capacity: 10G}
  - {a: bng-oak, b: agg-6, capacity: 10G}
  - {a: bng-pike, b: bng-oak, capacity: 1G}
