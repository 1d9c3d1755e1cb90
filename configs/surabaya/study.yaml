# cacah run configs/surabaya/study.yaml -o out/surabaya
title: A tram on Jalan Veteran and Jalan Pahlawan, Surabaya
notes: |
  Data and scenarios: Ahmad Luay Adnani (2018), Institut Teknologi Sepuluh Nopember; three of his nine segments and one
  of his junctions. The segment counts serve to check arithmetic: several of his segments share one table.

  As published, Veteran 2 at midday reaches DS 1.39 with the tram and 1.25 with demand management. Where we differ:
  - Today's DS there is 1.13, against the printed 1.10. We interpolate the width factor in every peak; the thesis
    rounds it up at midday.
  - Flows are up to 3 smp/h lower, since we do not round vehicles, and there is no speed above capacity, where the
    manual's chart ends.
  - Delays at the signal differ: the thesis puts the stop rate in place of the turning share in geometric delay.
  - Jalan Pahlawan diverts with the length, speed and capacity of its one segment here, where the thesis takes a
    longer route and a wider segment.
  Both side streets are taken to be empty, as in the thesis, which overstates what they can take. The signal's exits
  are ASSUMED to be as wide as its entries.
edition: pkji2014
city_millions: 2.9

periods:
  - {name: morning, from: "06:00", to: "10:00"}
  - {name: midday, from: "10:00", to: "15:00"}
  - {name: evening, from: "15:00", to: "21:00"}

segments:
  - &street
    name: Jembatan Merah 1
    counts: jembatan-merah-1.csv
    road_type: one_way
    lanes: 3
    width_m: 10.5
    edge: kerb
    edge_m: 2.6
    length_km: 0.2
    side_friction: H
    emp: {HV: 1.2, MC: 0.25}     # fixed, as in the thesis
  - {<<: *street, name: Veteran 2, counts: veteran-2.csv, width_m: 10, edge_m: 2.83, length_km: 0.445}   # the whole street's length
  - {<<: *street, name: Pahlawan south 2, counts: pahlawan-south-2.csv, width_m: 9.5, edge: shoulder, edge_m: 4, length_km: 0.39}
  # The side streets have no traffic until some is diverted to them.
  - {name: Kepanjen, road_type: one_way, lanes: 2, width_m: 6, edge: shoulder, edge_m: 7, length_km: 0.59,
     side_friction: H, emp: {HV: 1.2, MC: 0.25}}
  - {name: Kramat Gantung, road_type: one_way, lanes: 2, width_m: 7.5, edge: kerb, edge_m: 1.5, length_km: 0.62,
     side_friction: H, emp: {HV: 1.2, MC: 0.25}}

junctions:
  - name: Veteran-Kebonrojo
    control: signalised
    environment: commercial
    signal: {phases: [N, W], timing: design, lost_s: 8, rounding: cycle_up}
    arms:
      - {name: N, one_way: yes, width_m: 10.5, exit_width_m: 10.5, override: {Fsf: 0.91}}
      - {name: W, one_way: yes, width_m: 10, exit_width_m: 10, override: {Fsf: 0.91}}
    by_period:                   # what waits for green; the free turns are left out
      - period: morning
        arms:
          - {name: N, flow_veh_h: {ST: {LV: 1346, HV: 68, MC: 3390}}}
          - {name: W, flow_veh_h: {ST: {LV: 720, HV: 78, MC: 1898}}, override: {Fsf: 0.93}}
      - period: midday
        arms:
          - {name: N, flow_veh_h: {ST: {LV: 1949, HV: 245, MC: 3802}}}
          - {name: W, flow_veh_h: {ST: {LV: 1005, HV: 87, MC: 1360}}}
      - period: evening
        arms:
          - {name: N, flow_veh_h: {ST: {LV: 1864, HV: 158, MC: 3419}}}
          - {name: W, flow_veh_h: {ST: {LV: 902, HV: 86, MC: 1185}}}

scenarios:
  - name: Track only
    steps:
      - {on: [Jembatan Merah 1, Veteran 2], take_lane: {width_m: 3.35}}
      - {on: Pahlawan south 2, take_lane: {width_m: 3.95}}
      - {on: Veteran-Kebonrojo, take_lane: {width_m: 3.35, arms: [N]}}
      - retime: {timing: design, cycle_s: 76, rounding: none}     # the tram's run from the signal before
  - name: Tram
    after: Track only
    steps:
      - mode_shift: {LV: 0.2, MC: 0.2}
  - name: Three-in-one           # these shares replace the tram's; they do not add to them
    after: Track only
    steps:
      - demand_management: {LV: 0.2745, MC: 0.3232}
  - name: Diversion
    after: Three-in-one
    steps:
      - {on: Kramat Gantung, parking: {lanes: 3, width_m: 12}}    # parallel in place of angled
      - divert: {routes: [Veteran 2, Kepanjen], peak: midday}
      - divert: {routes: [Pahlawan south 2, Kramat Gantung], peak: midday}
