# cacah run configs/yogyakarta/study.yaml -o out/yogyakarta
title: Queues at the IAIN junction, Yogyakarta, 2003
notes: |
  Data and method: Susanto and Wirananda (2003), Universitas Islam Indonesia. Eighteen peak hours on six days.

  As published, the mean model queue on the west arm meets the field's at k = 654. Where we differ:
  - The quadratic here is 30.170 - 0.1901 x + 0.0078 x², against the printed 30.145 - 0.1888 x + 0.0078 x². We go
    from the counts without rounding on the way.
  - Chi-square at k = 654 is 9.92, which shows no difference. The printed 69.52 compares the model at k = 600 with
    the model at k = 654, not with the field.
  - Delays differ: the thesis multiplies the two turning ratios where the manual adds them, lets the share that
    stops exceed 1, and gives no delay to left turns on red.

  Do not carry k = 654 elsewhere. The field "queue" is the hourly flow over 36 cycles, and the signal plan is designed
  afresh for each k. With the street's timing (see the end of the study file) the best k is 630.
city_millions: 0.517

junctions:
  - name: IAIN
    control: signalised
    counts: peak-hours.csv
    interval: 1h                 # each row is a whole peak hour
    queues: queues.csv
    environment: commercial
    side_friction: low
    signal:
      phases: [E, S, W]
      timing: design
      lost_s: 15
      rounding: none
      um_ratio_decimals: 2       # these two follow the thesis where it departs from the manual
      flt_with_ltor: yes
    arms:
      - {name: E, width_m: 11.55, ltor_width_m: 3.85, exit_width_m: 9.96}
      - {name: S, width_m: 5.0, ltor_width_m: 2.0, exit_width_m: 5.18}    # the lane measures 1.99 m
      - {name: W, width_m: 8.92, exit_width_m: 10.86}
    # The thesis used four values of Fsf that do not follow from its counts. Without them, k is 653.
    by_period:
      - date: 2003-03-29
        period: am
        arms:
          - {name: W, override: {Fsf: 0.912}}
      - date: 2003-04-01
        period: am
        arms:
          - {name: E, override: {Fsf: 0.9142}}
          - {name: S, override: {Fsf: 0.8965}}
          - {name: W, override: {Fsf: 0.936}}

compare:
  queue: queue_flow_per_cycle    # what the NQ of queues.csv really is
  k_from: 525
  k_to: 800

# For the timing on the street and the manual's own rules, remove by_period and make the signal:
#   signal: {phases: [E, S, W], green_s: [31, 19, 25.59], cycle_s: 96.7}
