# The parts of the forms that the example studies lack, with names that are hard to lay out. The figures are invented.
title: Rare forms
city_millions: 1.2
junctions:
  - name: Simpang Jalan Jenderal Sudirman dan Jalan Profesor Doktor Insinyur Herman Yohanes
    control: signalised
    environment: commercial
    side_friction: high
    signal:
      phases: [[Jalan Profesor Herman Yohanes utara], [Jalan Profesor Herman Yohanes utara, selatan], barat_daya_arah_masuk_kota]
      green_s: [12, 30, 25]
      intergreens:
        - {adds_only: yes}
        - {conflicts: [{l_ev: 22, l_av: 8}, {l_ev: 12, l_av: 5, class: UM}]}
        - {amber: 4, conflicts: [{l_ev: 18, l_av: 10, class: MC}]}
    arms:
      - name: Jalan Profesor Herman Yohanes utara
        width_m: 17.5
        ltor_width_m: 2.5
        exit_width_m: 15
        parking_m: 40
        type: opposed
        chart: {estimate: yes}
        flow_veh_h: &heavy
          LT: {LV: 1200, HV: 120, MC: 4000, UM: 20}
          ST: {LV: 1400, HV: 130, MC: 12000, UM: 130}
          RT: {LV: 90, HV: 5, MC: 200}
          UT: {LV: 10, MC: 40}
      - name: selatan
        width_m: 6
        exit_width_m: 6
        type: opposed
        override: {So: 2600, Fsf: 0.9, Fg: 0.98, Fcs: 1.01}
        flow_veh_h: &light
          LT: {LV: 60, HV: 3, MC: 140, UM: 6}
          ST: {LV: 260, HV: 20, MC: 420, UM: 12}
          RT: {LV: 70, HV: 3, MC: 130}
      - {name: barat_daya_arah_masuk_kota, width_m: 6, exit_width_m: 6, one_way: yes, flow_veh_h: *light}
  - name: Sekolah
    control: unsignalised
    edition: pkji2023
    environment: residential
    side_friction: medium
    Frsu: 0.9
    arms:
      - {name: U, width_m: 3.5, flow_veh_h: *light}
      - {name: T, major: yes, width_m: 6, flow_veh_h: *heavy}
      - {name: S, exit_only: yes}
      - {name: B, major: yes, width_m: 6, flow_veh_h: *light}
  - name: Lima
    control: roundabout
    environment: commercial
    side_friction: medium
    roundabout: {type: R20-22}
    arms:
      - {name: A, trips: [{to: C, flow_veh_h: &trip {LV: 300, HV: 10, MC: 500}}, {to: E, flow_veh_h: *trip}]}
      - {name: B, trips: [{to: D, flow_veh_h: *trip}]}
      - {name: C, trips: [{to: A, flow_veh_h: *trip}]}
      - {name: D, trips: [{to: B, flow_veh_h: *trip}]}
      - {name: E, trips: [{to: A, flow_veh_h: *trip}]}
  - name: Merge
    control: weaving
    environment: restricted
    side_friction: low
    weaving: {W1: 9, W2: 8, Ww: 12, Lw: 90}
    arms:
      - {name: A, flow_veh_h: *light}
      - {name: D, flow_veh_h: *light}
segments:
  - name: Jalan Merdeka
    road_type: 2/2UD
    width_m: 7
    edge: shoulder
    edge_m: 1
    length_km: 0.8
    split_pct: 60
    function: secondary_arterial
    emp: {MC: 0.3}
    friction_events: {PED: 120, PSV: 150, EEV: 200, SMV: 40}
    flow_veh_h: {LV: 900, HV: 80, MC: 2200}
