# One approach of a signal on video: the field against the model. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: Field against model
edition: mkji1997                # or pkji2014, pkji2023
city_millions: 1.2               # the population of the urban area

# A peak hour needs a whole hour of video. To scale a shorter recording to an hour, labelled as such:
# scale_part_hour: yes

# To find a peak hour in each of several parts of the day:
# periods:
#   - {name: morning, from: "06:00", to: "09:00"}
#   - {name: afternoon, from: "15:00", to: "18:00"}

cameras:
  - name: west
    site: site.yaml              # from "cacah mark": the stop line, the queue and, for turns, the exits
    video: recordings            # a file, a folder or a list of them
    # bin: 5m                    # shorter bins give more pairs to compare
    # counted: out/west          # in place of site and video: a folder from "cacah count"

junctions:
  - name: Pasar
    control: signalised
    environment: commercial      # or residential, restricted
    side_friction: medium        # or high, low
    signal:
      timing: measured           # the cycle and the green as the camera saw them; or type them:
      # green_s: [42]
      # cycle_s: 90
      # With more arms, list who has green in each phase:
      # phases: [W, N, E]
    arms:                        # each arm may have a camera, counts or flow_veh_h
      - name: W
        camera: west
        width_m: 7
        exit_width_m: 7
        # turning: {LT: 0.15, RT: 0.2}       # if the camera does not see the exits

# compare:
#   queue: queue_stopped         # the queue to which k is fitted
#   set_aside: [2026-03-04]      # days or periods that test the fitted k and take no part in fitting it
