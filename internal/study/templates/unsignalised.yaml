# A junction without signals. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: A junction without signals
edition: mkji1997                # or pkji2023
city_millions: 0.6               # the population of the urban area

junctions:
  - name: Sekolah
    control: unsignalised
    environment: residential     # or commercial, restricted
    side_friction: medium        # or high, low
    median_m: 0                  # of the major road

    # To use a count sheet, name it here and remove each flow_veh_h. "cacah init counts" writes a blank one.
    # counts: counts.xlsx
    # Without counts, give each arm total_veh_h or daily_veh in place of flow_veh_h. The manual's values fill in the rest.
    # planning: {k: 0.08}        # the design hour's share of daily_veh

    arms:                        # three or four; at a T, the through road is the major one
      - name: E
        major: yes
        width_m: 3.5             # of the entry side alone, 10 m back from the crossing road
        # parking_m: 10          # to the first parked car; within 20 m it takes 2 m off the width
        flow_veh_h:              # LT left, ST straight on, RT right
          LT: {LV: 60, HV: 3, MC: 140, UM: 6}
          ST: {LV: 260, HV: 20, MC: 420, UM: 12}
      - name: S
        width_m: 3.5
        flow_veh_h:
          LT: {LV: 80, HV: 2, MC: 130, UM: 5}
          RT: {LV: 70, HV: 2, MC: 120, UM: 4}
      - name: W
        major: yes
        width_m: 3.5
        flow_veh_h:
          ST: {LV: 250, HV: 18, MC: 400, UM: 10}
          RT: {LV: 70, HV: 3, MC: 130, UM: 3}

# The yearly growth at which to find when the limit of DS is reached. 0.05 is 5%.
year: 2026
outlook: {rate: 0.05}

# What if? Each scenario stands beside the junction as it is. Remove those that you do not need.
scenarios:
  - name: Widened
    steps:
      - widen: {arms: [E, W], width_m: 1.5}
  - name: Signals
    steps:
      - rebuild:
          control: signalised
          signal: {phases: [E, S, W], timing: design, lost_s: 12}
          arms:
            - {name: E, width_m: 5, exit_width_m: 5}
            - {name: S, exit_width_m: 5}
            - {name: W, width_m: 5, exit_width_m: 5}
