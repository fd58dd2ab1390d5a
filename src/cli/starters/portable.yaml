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
  name: Wearable sensor
  model: EX-1
  fcc_id: 2ABCD-EX1

exposure:
  distance: 5 mm               # from the antenna to the body; 5 mm stands for contact
  # body: extremity            # if it is used on the hand, wrist or ankle only

# United States: fcc-d04 or fcc-d01. Canada: ised-6. Europe: eu-1999. Australia: au-s1.
# United Kingdom: uk-2017. New Zealand: nz-1999. Japan: jp-2017.
rules: [fcc-d04]

radios:
  - name: Bluetooth LE
    frequency: 2402-2480 MHz   # the whole range; its worst point is evaluated
    power: 1 ± 1 dBm           # conducted, with its tune-up tolerance; +/- will do for ±
    gain: 0.5 dBi              # the antenna's peak gain
    # duty_cycle: 25 %         # or 1/8, -9 dB, 36 s / 1 h; only if the radio itself enforces it
