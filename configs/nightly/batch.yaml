# Cameras that record every day: cacah batch configs/nightly/batch.yaml
# Only "cameras" is required. Paths run from this file's folder. docs/batch.md explains the rest.
version: 1

output: ../../out/nightly # without it, "out" beside this file
language: en              # of the reports: en or id
# model: detector.onnx    # in place of the built-in detector

settle: 30s      # a recording that has not changed for this long is finished
watch_every: 5m  # with --watch, the pause between two looks at the folders
attempts: 4      # of a job that fails for a reason that may pass
retry_after: 10s # the first pause between attempts; each later one is three times as long

cameras:
  - name: north
    site: ../../samples/site.yaml
    video: ../../samples # one folder or a list; the folders within are searched too

  # Two channels of one recorder, which writes names such as ch01_20260302070000.mp4:
  # - {name: east, site: east.yaml, video: /srv/recorder, match: "ch01_*"}
  # - {name: west, site: west.yaml, video: /srv/recorder, match: "ch02_*", from: 2026-03-01}

# A study runs for each day that all its cameras have. It knows them by the names above.
studies:
  - name: junction
    file: ../../samples/study.yaml
