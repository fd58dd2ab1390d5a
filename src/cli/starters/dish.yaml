# Replace the example values. Every quantity needs its unit.
# `rfexpo check` shows whether the station passes, and `rfexpo build` writes the report.
format: 1

report:
  number: RF-0001
  # layout: full               # cover, contents and signatures; default: exhibit
# lab: lab.yaml                # from `rfexpo init --kind lab`

applicant:
  name: Example Teleport Ltd
  address: 1 Example Road, Exampletown

device:
  name: Earth station
  model: EX-1
  fcc_id: 2ABCD-EX1
  category: fixed

exposure:
  distance: 50 m               # along the beam, to the nearest place where a person can be

# United States: fcc-d04 or fcc-d01. Canada: ised-6. Europe: eu-1999. Australia: au-s1.
rules: [fcc-d04]

radios:
  - name: Uplink
    frequency: 14.0-14.5 GHz   # the whole range; its worst point is evaluated
    power: 8 W                 # at the amplifier's output, all carriers together
    tolerance: 0.5 dB
    cable_loss: 0.3 dB         # from the amplifier to the feed
    gain: 43.2 dBi
    dish:
      diameter: 1.2 m
      feed_diameter: 12 cm     # of the feed horn or the subreflector
      # efficiency: 65 %       # default: from the gain; the higher of the two is used
