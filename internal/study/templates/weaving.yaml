# A single weaving section. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: A weaving section
edition: mkji1997                # or pkji2023
city_millions: 3.5               # the population of the urban area

junctions:
  - name: Merge
    control: weaving
    environment: restricted      # or commercial, residential
    side_friction: low           # or high, medium
    # In metres: W1 and W2 are the widths of the two entries, Ww and Lw the width and the length in which traffic weaves.
    weaving: {W1: 9, W2: 8, Ww: 12, Lw: 90}

    # To use a count sheet, name it here and remove each flow_veh_h.
    # counts: counts.xlsx

    arms:                        # the two entries; ST keeps its side, and LT or RT crosses to the other exit
      - name: A
        flow_veh_h:
          ST: {LV: 500, HV: 30, MC: 400}
          RT: {LV: 900, HV: 50, MC: 600}
      - name: D
        flow_veh_h:
          ST: {LV: 300, HV: 20, MC: 300}
          LT: {LV: 800, HV: 40, MC: 500}

# What if? Each scenario stands beside the section as it is.
scenarios:
  - name: In five years
    steps:
      - growth: {rate: 0.05, years: 5}
  - name: Then longer
    after: In five years
    steps:
      - rebuild: {weaving: {Lw: 120}}
