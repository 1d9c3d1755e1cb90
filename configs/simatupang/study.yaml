# cacah run configs/simatupang/study.yaml -o out/simatupang
title: Speed and density on Jalan TB Simatupang, Jakarta, 2008
notes: |
  Survey: Rachmat Waluyo (2009), Universitas Indonesia. Two lanes, 7 m, a trap of 45 m, intervals of 30 s.

  As published, Underwood's model gives the peak a capacity of 6404 smp/h with r² 0.872. Where we differ:
  - Greenshields' capacity is 9985 smp/h, against the printed 9953, which comes from a slope rounded to -0.026.
  - Greenberg's model ranks first, where the thesis prefers Underwood's. It does not fit Greenberg's, and Underwood's
    r² is that of ln(speed); on speed itself it is 0.757, against Greenberg's 0.825.
  - The highest 15-minute flow is 4232 smp/h. The printed tables add up thirty hourly rates, and so are 30 times larger.
  - Only half an hour of the off-peak period is here, so its fits are not the published ones.
  Every fitted capacity is far above any flow that lasted. None is a design value.

streams:
  - name: Peak
    table: peak.csv
    trap_m: 45
    emp: {MC: 0.4, LV: 1, HV: 1.3, UM: 1}      # as in the thesis
  - name: Peak, emp of the manual
    table: peak.csv
    emp: {MC: 0.25, LV: 1, HV: 1.2, UM: 0}     # what MKJI 1997 gives for flows this high
  - name: Off-peak
    table: off-peak.csv
