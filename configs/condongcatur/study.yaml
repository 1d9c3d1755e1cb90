# cacah run configs/condongcatur/study.yaml -o out/condongcatur
title: Signals or a roundabout at Condongcatur, Sleman, 2011
notes: |
  Counts, roundabout and growth history: Ike Yulandari Putri (2011), Universitas Islam Indonesia.

  The morning peak is 06:45 to 07:45, as published, and three sections of the roundabout have the published DS.
  Where we differ:
  - Section S-W has DS 0.86, against the printed 0.75, so the design misses the limit of 0.75. The thesis caps the
    circulating width at the weaving width on the other three sections, and not on this one.
  - The signals are not the published ones. Their widths and timing were not available, so they are ASSUMED: each
    approach is as wide as the proposed entry, of which 3 m turn left on red, under a designed plan of four phases.
  - The forecast is not the published one. The thesis grows each movement and class by the mean of its own past
    rates, rounding up every year. Here LV and HV grow at the compound rate of the north arm, the only arm whose
    history was available, and the rate for motorcycles is ASSUMED.
  - The rotary formula and gap acceptance are applied to this one geometry. The thesis draws another roundabout for
    the first, and its capacities for the second do not follow from its formula.
city_millions: 3.5346            # the province, as in the thesis; the manual means the urban area

junctions:
  - name: Condongcatur
    control: signalised
    counts: counts.csv
    environment: commercial
    side_friction: medium
    signal: {phases: [N, E, S, W], timing: design, lost_s: 20}
    arms:                        # clockwise, as a roundabout needs them
      - {name: N, width_m: 12.8, ltor_width_m: 3, exit_width_m: 12.8}
      - {name: E, width_m: 14, ltor_width_m: 3, exit_width_m: 14}
      - {name: S, width_m: 10, ltor_width_m: 3, exit_width_m: 10}
      - {name: W, width_m: 11.3, ltor_width_m: 3, exit_width_m: 11.3}

# The growth at which to find the year in which each alternative reaches its limit.
outlook: &growth
  MC: 0.04
  history:
    - {year: 2005, LV: 475, HV: 24}
    - {year: 2006, population: 3400107}
    - {year: 2009, LV: 479, HV: 38}
    - {year: 2010, population: 3534600}
    - {year: 2011, LV: 594, HV: 28}

scenarios:
  - name: Roundabout
    steps:
      - rebuild:
          control: roundabout
          Frsu: 0.94             # as the thesis reads it
          arms:                  # each with the section from its entry to the next exit
            - {name: N, section: {W1: 12.8, W2: 16.95, Ww: 16.64, Lw: 56.704}}
            - {name: E, section: {W1: 14, W2: 38, Ww: 18.2, Lw: 62.02}}
            - {name: S, section: {W1: 10, W2: 17.45, Ww: 13, Lw: 44.3}}
            - {name: W, section: {W1: 11.3, W2: 23.4, Ww: 14.69, Lw: 50.059}}
  - name: Signals 2016
    steps:
      - growth: {<<: *growth, years: 5}
  - name: Roundabout 2016
    after: Roundabout
    steps:
      - growth: {<<: *growth, years: 5}
