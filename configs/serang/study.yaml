# cacah run configs/serang/study.yaml -o out/serang
title: Alternatives for the Pisang Mas junction, Serang, 2019
notes: |
  Data and alternatives: Abdurrahman (2019), Universitas Sultan Ageng Tirtayasa.

  "As published" has the flows and factors of the thesis. As there, DS is 0.89, longer ambers do not help, and only
  widening brings DS under 0.85, to 0.74. Where we differ:
  - Mean delay is 68.6 s, 92.1 s and 33.2 s, against the printed 52.3, 70.2 and 32.5. The thesis garbles NQ1, and its
    green ratios are not g/c.
  - Merging N and S into one phase makes them opposed, with a lower saturation flow; the thesis still computes four
    protected phases. That needs flows in vehicles, so it is tried on "As counted" alone. Its So is a rough estimate,
    to be replaced by a reading of the manual's chart.
  - "Green coordination" is left out: the thesis shortens the greens without working out the capacity again.
  - Its flows are close to nine-hour totals divided by ten. "As counted" has its own 15-minute counts under the
    street's timing, and is far over capacity. Those counts repeat hour after hour, so doubt both.
city_millions: 0.679

junctions:
  - name: As published
    control: signalised
    environment: commercial
    side_friction: low
    signal: {phases: [N, E, S, W], green_s: [30.939, 23.138, 30.384, 21.539], lost_s: 14}   # designed by the thesis
    arms:
      - {name: N, width_m: 3.5, exit_width_m: 3.5, flow_smp: {total: 440.4, pLT: 0.32, pRT: 0.29},
         override: &minor {Fsf: 0.95, Flt: 0.95, Frt: 1.08}}
      - {name: E, width_m: 8.5, entry_width_m: 7, exit_width_m: 7, median: yes, flow_smp: {total: 653.9, pLT: 0.26, pRT: 0.19},
         override: &major {Fsf: 0.95, Flt: 0.97, Frt: 1.05}}
      - {name: S, width_m: 3.5, exit_width_m: 3.5, flow_smp: {total: 432.5, pLT: 0.31, pRT: 0.29}, override: *minor}
      - {name: W, width_m: 8.5, entry_width_m: 7, exit_width_m: 7, median: yes, flow_smp: {total: 608.7, pLT: 0.26, pRT: 0.20},
         override: *major}

  - name: As counted
    control: signalised
    counts: counts.csv
    environment: commercial
    side_friction: low
    signal: {phases: [N, E, S, W], green_s: [30, 50, 30, 50], cycle_s: 176}
    arms:
      - {name: N, width_m: 3.5, exit_width_m: 3.5}
      - {name: E, width_m: 8.5, entry_width_m: 7, exit_width_m: 7, median: yes}
      - {name: S, width_m: 3.5, exit_width_m: 3.5}
      - {name: W, width_m: 8.5, entry_width_m: 7, exit_width_m: 7, median: yes}

scenarios:
  - name: Amber of 5 s
    steps:
      - {on: As published, retime: {green_s: [44.949, 33.616, 44.143, 31.292], lost_s: 22}}
      - {on: As counted, retime: {green_s: [30, 50, 30, 50], lost_s: 24}}
  - name: Three phases
    steps:
      - {on: As counted, rephase: {phases: [[N, S], E, W], charts: [{estimate: yes}]}}
  - name: Widening
    steps:
      - widen: {arms: [N, S], width_m: 3.5}
      - {on: As published, retime: {green_s: [10.267, 15.356, 10.083, 14.295], lost_s: 16, cycle_s: 66}}
      - {on: As counted, retime: {timing: design}}
  - name: Least widening
    steps:
      - relieve: {}
