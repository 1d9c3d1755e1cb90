# A roundabout. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: A roundabout
edition: mkji1997                # or pkji2023
city_millions: 1.2               # the population of the urban area

junctions:
  - name: Tugu
    control: roundabout
    environment: commercial      # or residential, restricted
    side_friction: medium        # or high, low
    # roundabout: {type: R14-22} # a standard type supplies the dimensions that you leave out

    # To use a count sheet, name it here and remove each flow_veh_h. "cacah init counts" writes a blank one.
    # counts: counts.xlsx
    # Without counts, give each arm total_veh_h or daily_veh in place of flow_veh_h. The manual's values fill in the rest.
    # planning: {k: 0.08}        # the design hour's share of daily_veh

    # Clockwise. An arm's section runs from its entry to the next exit. In metres: W1 is the width of the entry,
    # W2 that of the ring before it, Ww and Lw the width and the length in which traffic weaves.
    arms:
      - name: N
        section: {W1: 7, W2: 9, Ww: 9, Lw: 31}
        flow_veh_h:              # LT left, ST straight on, RT right, UT U-turn
          LT: {LV: 90, HV: 3, MC: 100, UM: 6}
          ST: {LV: 380, HV: 12, MC: 420, UM: 14}
          RT: {LV: 90, HV: 3, MC: 100, UM: 4}
      - name: E
        section: {W1: 7, W2: 9, Ww: 9, Lw: 31}
        # slip_lane: yes         # left turns have a lane of their own, behind a kerb
        flow_veh_h:
          LT: {LV: 70, HV: 2, MC: 90}
          ST: {LV: 300, HV: 10, MC: 350}
          RT: {LV: 80, HV: 2, MC: 90}
      - name: S
        section: {W1: 7, W2: 9, Ww: 9, Lw: 31}
        flow_veh_h:
          LT: {LV: 80, HV: 3, MC: 110}
          ST: {LV: 360, HV: 14, MC: 400}
          RT: {LV: 100, HV: 2, MC: 110}
      - name: W
        section: {W1: 7, W2: 9, Ww: 9, Lw: 31}
        flow_veh_h:
          LT: {LV: 60, HV: 2, MC: 80}
          ST: {LV: 320, HV: 9, MC: 330}
          RT: {LV: 70, HV: 3, MC: 90}

# The yearly growth at which to find when the limit of DS is reached. 0.05 is 5%.
year: 2026
outlook: {rate: 0.05}

# What if? Each scenario stands beside the roundabout as it is.
scenarios:
  - name: In ten years
    steps:
      - growth: {rate: 0.05, years: 10}
