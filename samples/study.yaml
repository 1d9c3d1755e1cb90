# The sample study: cacah run samples/study.yaml -o out/demo
title: Sample junction (rendered, not real footage)
notes: |
  The traffic is simulated in SUMO and the video is rendered. The results show what cacah does;
  they say nothing about a real junction, or about accuracy on real footage.
edition: mkji1997
city_millions: 1.2
scale_part_hour: yes # there is only half an hour of video

cameras:
  - name: north
    site: site.yaml
    video: north.mp4
    bin: 5m # four cycles each, and six pairs for the comparison

junctions:
  - name: Simpang Contoh
    control: signalised
    environment: residential
    side_friction: low
    signal:
      phases: [S, [E, W], N]
      green_s: [13, 16, 31]
      cycle_s: 75
    arms:
      - {name: N, width_m: 6.5, exit_width_m: 6.5, camera: north}
      # East and west share a phase, but nobody turns right from them, so they are protected.
      - {name: E, width_m: 3.25, exit_width_m: 3.25, counts: other-arms.csv, type: protected}
      - {name: S, width_m: 3.25, exit_width_m: 3.25, counts: other-arms.csv}
      - {name: W, width_m: 3.25, exit_width_m: 3.25, counts: other-arms.csv, type: protected}

streams:
  - {name: North approach, camera: north, trap: approach}

scenarios:
  - name: In ten years
    steps:
      - growth: {rate: 0.05, years: 10}
  - name: In ten years, retimed
    after: In ten years
    steps:
      - retime: {timing: design}
