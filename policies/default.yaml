# What to protect, from whom, and where a sensor may stand.
# Choose nodes by name, by glob ("dns-*") or by attribute ({role: ...}, {site: ...}, {tag: ...}).
version: 1

# Each target is attacked on its own, and the worst one counts.
targets:
  - {role: datacentre}
  - "dns-*"                 # for a limit of its own: {name: "dns-*", limit: 1G}
  - voip-1

# These attack with everything that their links can carry.
sources:
  - {role: transit}

# Other nodes attack with a share of their outgoing capacity.
# Where several rules fit a node: name, then glob, tag, role, site, default.
risk:
  default: 0
  roles: {peering: 0.5, access: 0.05}
  tags: {students: 0.4, business: 0.02}

placement:
  on_targets: false         # may a target host a sensor?
  on_sources: false         # may one of `sources`?
  forbid:
    - {role: access}        # street cabinets have no rack space
  require: []
  # cost: {default: 10, roles: {core: 25}}    # minimise cost instead of the count

# goal: {quality: 0.8}      # used when the command line gives none
# default_capacity: 10G     # for links of unknown speed; without it they are an error
