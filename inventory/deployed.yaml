# The IPS boxes in service today. After carrying out a plan, `netsensor record` updates this file.
version: 1
sensors:
  - {name: ips-01, node: edge-1, model: Rampart 400, throughput: 400G, pinned: true}  # transit contract
  - {name: ips-02, node: edge-2, model: Rampart 400, throughput: 400G}
  - {name: ips-03, node: agg-3, model: Rampart 200, throughput: 200G}  # bought for the campus
