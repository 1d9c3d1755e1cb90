start: 2022-09-15T16:15:00+07:00
traffic: right
lines:
  - {name: stop, from: [120, 380], to: [530, 380], towards: [320, 300]}
queues:
  - name: S
    stop_line: stop
    zone: [[120, 380], [530, 380], [570, 479], [60, 479]]
    signal: {head: [528, 146, 548, 206]}
