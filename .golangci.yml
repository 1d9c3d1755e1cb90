version: "2"

linters:
  enable: [bodyclose, copyloopvar, depguard, errorlint, intrange, nilerr, unconvert, usestdlibvars, wastedassign]
  settings:
    depguard:
      rules:
        public-packages-are-pure:
          files: ["**/analysis/**", "**/calibrate/**", "**/counter/**", "**/tracker/**", "!$test"]
          list-mode: strict
          allow: [$gostd, cacah/analysis, cacah/calibrate, cacah/tracker, gonum.org/v1/gonum]
          deny:
            - {pkg: os, desc: the public packages know nothing of files}
            - {pkg: log, desc: the public packages know nothing of logging}
    errcheck:
      # Freeing native memory cannot fail.
      exclude-functions:
        - (*github.com/yalue/onnxruntime_go.SessionOptions).Destroy
        - (*github.com/yalue/onnxruntime_go.CUDAProviderOptions).Destroy
        - (*github.com/yalue/onnxruntime_go.Tensor[float32]).Destroy
        - (github.com/yalue/onnxruntime_go.Value).Destroy
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
