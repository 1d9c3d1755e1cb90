# Speed and density over a trap. The figures are examples: put in your own, then run
#   cacah run study.yaml -o out
# A line that starts with # is left out. docs/study.md lists every key.
title: Speed and density

# Give each period a stream of its own: peak and off-peak traffic do not fit one curve.
streams:
  - name: Peak
    # A table with a row for each interval (start_s, end_s, MC, LV, HV, UM, speed_kmh) or for each vehicle.
    table: stream-example.csv    # made-up figures that show the layout
    trap_m: 45
    emp: {MC: 0.4, LV: 1, HV: 1.3, UM: 1}
    # merge_to_s: 300            # fit to longer intervals
    # In place of table and trap_m, a camera whose site file has a trap:
    # camera: bridge

# cameras:
#   - {name: bridge, site: site.yaml, video: recordings}
