# A signalised junction. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: A signalised junction
edition: mkji1997                # or pkji2014, pkji2023
city_millions: 1.2               # the population of the urban area

junctions:
  - name: Pasar
    control: signalised
    environment: commercial      # or residential, restricted
    side_friction: medium        # or high, low

    # To use a count sheet, name it here and remove each flow_veh_h. "cacah init counts" writes a blank one.
    # counts: counts.xlsx
    # queues: queues.csv         # queues recorded in the field, to set beside the model

    signal:
      phases: [N, S, [E, W]]     # who has green, in order; E and W go together
      green_s: [20, 18, 30]
      cycle_s: 83                # or lost_s: 15, for all the ambers and all-reds
      # For a new plan, remove green_s and cycle_s and give:
      # timing: design
      # lost_s: 15

    arms:                        # clockwise
      - name: N
        width_m: 7               # of the approach, with any lane for left turn on red
        exit_width_m: 7
        # entry_width_m: 6       # at the stop line, if it is narrower there
        # ltor_width_m: 2.5      # of the lane for left turn on red
        # median: yes
        # parking_m: 30          # from the stop line to the first parked car
        flow_veh_h:              # LT left, ST straight on, RT right
          LT: {LV: 60, HV: 2, MC: 250, UM: 4}
          ST: {LV: 260, HV: 10, MC: 900, UM: 8}
          RT: {LV: 70, HV: 3, MC: 220, UM: 2}
      - name: E
        type: O                  # for a shared green: O if the right turn meets oncoming traffic, else P
        chart: {reading: 3000}   # So from the manual's figure C-3:2; or {estimate: yes}
        width_m: 6
        exit_width_m: 6
        flow_veh_h:
          LT: {LV: 40, MC: 120}
          ST: {LV: 220, HV: 10, MC: 600}
          RT: {LV: 50, MC: 130}
      - name: S
        width_m: 7
        exit_width_m: 7
        flow_veh_h:
          LT: {LV: 50, HV: 2, MC: 200}
          ST: {LV: 240, HV: 8, MC: 820}
          RT: {LV: 60, HV: 2, MC: 190}
      - name: W
        type: O
        chart: {reading: 3000}
        width_m: 6
        exit_width_m: 6
        flow_veh_h:
          LT: {LV: 45, MC: 110}
          ST: {LV: 200, HV: 12, MC: 640}
          RT: {LV: 45, MC: 140}

# The yearly growth at which to find when the limit of DS is reached. 0.05 is 5%.
year: 2026
outlook: {rate: 0.05}

# What if? Each scenario stands beside the junction as it is. Remove those that you do not need.
scenarios:
  - name: Retimed
    steps:
      - retime: {timing: design}
  - name: In five years
    steps:
      - growth: {rate: 0.05, years: 5}
  - name: Then widened
    after: In five years
    steps:
      - widen: {arms: [N, S], width_m: 2}
      - retime: {timing: design}
  - name: Roundabout             # under pkji2014, which is not established for roundabouts, add "edition: pkji2023" to the step
    steps:
      - rebuild: {control: roundabout, roundabout: {type: R14-22}}
