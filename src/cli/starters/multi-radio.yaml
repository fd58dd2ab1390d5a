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
  name: Sensor hub
  model: EX-1                  # or a list
  fcc_id: 2ABCD-EX1
  # contains: [2ABCD-M1]       # approved modules
# factory: Example Works

exposure:
  distance: 20 cm              # the least distance from any antenna to any person

# United States: fcc-d04 or fcc-d01. Canada: ised-6. Europe: eu-1999. Australia: au-s1.
# United Kingdom: uk-2017. New Zealand: nz-1999. Japan: jp-2017.
rules: [fcc-d04]

radios:
  - name: Bluetooth LE
    frequency: 2402-2480 MHz   # the whole range; its worst point is evaluated
    power: 7 ± 1 dBm           # conducted, with its tune-up tolerance; +/- will do for ±
    gain: 2 dBi                # the antenna's peak gain

  - name: Wi-Fi
    gain: 3 dBi                # a key on the radio holds for each of its modes
    tolerance: 1 dB
    modes:                     # one is on at a time; or `modes: powers.xlsx` to read a table
      - {name: 2.4 GHz, frequency: 2412-2462 MHz, power: 18 dBm}
      - {name: U-NII-1, frequency: 5180-5240 MHz, power: 16 dBm, gain: 4 dBi}

  # - name: Cellular
  #   power: 23 ± 1 dBm
  #   antennas:                # alternatives; the worst is evaluated. Or `gain: max` for the greatest that passes
  #     - {name: Internal, gain: 2.1 dBi}
  #     - {name: Dipole, cable_loss: 0.8 dB, gain: {617-960 MHz: 2 dBi, 1700-2700 MHz: 4 dBi}}
  #   modes:                   # a band's name gives its frequency
  #     - {name: LTE Band 2, markets: [us, ca]}
  #     - {name: LTE Band 20, markets: [eu]}
  # - {name: UWB, frequency: 6489.6 MHz, eirp: -41.3 dBm/MHz, bandwidth: 499.2 MHz}

simultaneous:                  # the radios, or Radio/Mode, that can be on together; or `all`, or `none`
  - [Bluetooth LE, Wi-Fi]
