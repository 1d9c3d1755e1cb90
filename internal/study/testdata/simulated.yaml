# Half an hour of simulated detections, through to the comparison. It needs ../shared beside the checkout.
title: A simulated approach
city_millions: 1.5
cameras:
  - name: west
    site: ../../../../shared/simulated/approach/site.yaml
    detections: ../../../../shared/simulated/approach/detections.txt.gz
    bin: 5m
junctions:
  - name: J
    control: signalised
    environment: restricted
    arms:
      - {name: W, camera: west, width_m: 7, exit_width_m: 7}
segments:
  - {name: R, camera: west, road_type: one_way, lanes: 2, width_m: 7, edge: kerb, edge_m: 2, side_friction: VL}
streams:
  - {name: T, camera: west}
