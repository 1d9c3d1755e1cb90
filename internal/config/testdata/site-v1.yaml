# Jalan Sudirman, from the footbridge
version: 1
start: 2026-03-02 07.00 # by the surveyor's watch
time_zone: WITA
frame: [1280, 720]
fps: 12,5
bin_minutes: 5
interval_s: 60
traffic: left
lines:
  # The painted stop line
  - {name: stop, from: [474, 558], to: [971, 503], towards: [769, 594]}
  - {name: upstream, from: [418, 112], to: [583, 106], towards: [568, 229]} # at the lamp post
  - {name: café, from: [1050, 560], to: [1100, 680], towards: [1150, 600]}
ground:
  - {pixel: [534, 551], metres: [0, 0]}
  - {pixel: [437, 111], metres: [0, 45]}
  - {pixel: [920, 509], metres: [7, 0]}
  - {pixel: [565, 107], metres: [7, 45]}
traps:
  - {name: main, entry: upstream, exit: stop, length_m: 45.0}
queues:
  - name: west
    stop_line: stop
    zone: [[474, 558], [971, 503], [507, 28], [408, 30]]
    signal: {cycle_s: 90, green_s: 42, amber_s: 3, green_starts_s: 0}
    emp: {MC: 0.4, LV: 1, HV: 1.3} # opposed
    standing_kmh: 4
    gap_m: 8
    free_kmh: 40
  - name: by the lamps
    stop_line: stop
    zone: [[474, 558], [971, 503], [507, 28], [408, 30]]
    signal: {head: [1000, 100, 1020, 160]}
movements:
  - {entry: stop, exit: café, turn: left}
