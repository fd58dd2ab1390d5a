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
  name: Wireless gateway
  model: EX-1
  fcc_id: 2ABCD-EX1

exposure:
  distance: 20 cm              # the least distance from the antenna to any person

# United States: fcc-d04 or fcc-d01. Canada: ised-6. Europe: eu-1999. Australia: au-s1.
# United Kingdom: uk-2017. New Zealand: nz-1999. Japan: jp-2017.
rules: [fcc-d04]

radios:
  - name: Wi-Fi
    frequency: 2412-2462 MHz   # the whole range; its worst point is evaluated
    power: 18 ± 1 dBm          # conducted, with its tune-up tolerance; +/- will do for ±
    gain: 3 dBi                # the antenna's peak gain
    # eirp: 21 dBm             # in place of `power`, if only a radiated level is known
    # cable_loss: 0.5 dB
