# An urban road between junctions. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: An urban road
edition: mkji1997                # or pkji2014, pkji2023
city_millions: 1.2               # the population of the urban area

segments:
  - name: Jalan Merdeka, northbound
    road_type: divided           # or one_way; or 2/2UD or 4/2UD, with both directions together
    lanes: 3                     # of this carriageway
    width_m: 10.5                # of those lanes together, less parking
    edge: kerb                   # or shoulder
    edge_m: 1.5                  # from kerb to obstacle, or the width of the shoulder
    length_km: 0.8
    side_friction: M             # VL, L, M, H or VH; or count what happens in an hour on 200 m:
    # friction_events: {PED: 120, PSV: 150, EEV: 200, SMV: 40}
    # split_pct: 60              # on an undivided road, the busier direction's share

    flow_veh_h: {LV: 1500, HV: 80, MC: 4200}
    # In place of flow_veh_h, one of:
    # counts: counts.csv         # a table with the columns start, end, LV, HV, MC and UM
    # daily: {vehicles: {LV: 17000, HV: 900, MC: 47000}, k: 0.09}
    # camera: north              # see "cacah init video"; its trap gives the speed to compare with

# The yearly growth at which to find when the limit of DS is reached. 0.05 is 5%.
year: 2026
outlook: {rate: 0.05}

# What if? Each scenario stands beside the road as it is.
scenarios:
  - name: Bus lane
    steps:
      - take_lane: {width_m: 3.5}
      - mode_shift: {LV: 0.1, MC: 0.15}      # the shares that move to the bus
