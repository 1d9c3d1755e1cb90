# A minute of real video, through to the forms. It needs ../shared beside the checkout.
title: One approach at Cua Nam, Hanoi
notes: The widths and the timing are assumed, since the clip shows neither.
city_millions: 8
scale_part_hour: yes
cameras:
  - name: south
    site: hanoi-site.yaml
    video: ../../../../shared/footage/hanoi-cuanam/clip.mp4
    model: ../../../../shared/models/yolox_nano.onnx
junctions:
  - name: J
    control: signalised
    environment: commercial
    signal: {green_s: [30], cycle_s: 60}
    arms:
      - {name: S, camera: south, width_m: 9, exit_width_m: 9}
