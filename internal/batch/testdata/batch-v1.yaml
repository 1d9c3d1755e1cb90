version: 1
output: /srv/results
language: id
model: batch-v1.yaml
classes: [angkot=LV]
settle: 2m
watch_every: 10m
attempts: 3
retry_after: 20s
cameras:
  - {name: north, site: /srv/north.yaml, video: [/srv/a, /srv/b], match: "ch01_*", from: 2026-03-01}
studies:
  - {name: main, file: /srv/study.yaml}
