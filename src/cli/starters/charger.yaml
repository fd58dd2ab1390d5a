# Replace the example values. Every quantity needs its unit.
# `rfexpo check` shows whether the device passes, and `rfexpo build` writes the report.
format: 1

report:
  number: RF-0001
  # date: 2026-12-21           # default: today
  # layout: full               # cover, contents and signatures; default: exhibit
# lab: lab.yaml                # from `rfexpo init --kind lab`

applicant:
  name: Example Devices Ltd
  address: 1 Example Road, Exampletown

device:
  name: Charging pad
  model: EX-1
  fcc_id: 2ABCD-EX1

exposure:
  distance: 20 cm              # the least distance from the charger to any person

# United States: fcc-d04 or fcc-d01. Europe: eu-1999. Australia: au-s1.
# Canada, ised-6, needs readings at 0 cm too.
rules: [fcc-d04]

radios:
  - name: Charger
    frequency: 110-205 kHz     # the whole range; its lowest limits are used
    charger:
      coil_power: 15 W         # the most that one coil delivers
      coils: 1
      # Both fields on the top and all four sides, at the highest load, from no farther than the distance above.
      # `h` is in A/m or uT. Add `mode` to tell loads apart. Or name a table: `readings: fields.xlsx`
      readings:
        - {position: top, distance: 20 cm, e: 1.9 V/m, h: 0.21 A/m}
        - {position: front, distance: 20 cm, e: 1.2 V/m, h: 0.12 A/m}
        - {position: back, distance: 20 cm, e: 1.1 V/m, h: 0.11 A/m}
        - {position: left, distance: 20 cm, e: 1.3 V/m, h: 0.14 A/m}
        - {position: right, distance: 20 cm, e: 1.2 V/m, h: 0.13 A/m}
