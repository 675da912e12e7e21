# yaml-language-server: $schema=../../schemas/cell.schema.json
# One arm loads two stands and fits a knob; another paints whichever part is ready, while the other one flashes off.
# Millimetres, degrees and seconds; Z is up.
version: 1
name: Paint booth
clearance: 10

frames:
  bench: { at: [0, 0, 800] }

tools:
  gripper: { type: parallel-gripper, length: 160, stroke: 85, speed: 150, finger: [18, 8, 66] }
  gun:
    type: spray-gun
    length: 130
    lead: { open: 0.04, close: 0.03 }
    extraction: extraction-on
    profile:
      flow: 28
      footprint: { type: parabolic, width: 80 }
      standoff: 150

arms:
  loader:
    model: ur10e
    base: { frame: bench, at: [0, -850, 0], rpy: [0, 0, -90] }
    tool: gripper
    home: [0, -125, 125, -90, -90, 0]
    speed: 70
    acceleration: 400
    linearSpeed: 400
    linearAcceleration: 2000
  painter:
    model: ur10e
    base: { frame: bench, at: [0, 800, 0], rpy: [0, 0, 90] }
    tool: gun
    home: [0, -105, 115, -100, -90, 0]
    speed: 100
    acceleration: 900
    linearSpeed: 800
    linearAcceleration: 3000

stations:
  left-stand:
    type: table
    pose: { frame: bench, at: [-330, 0, 200], rpy: [0, 0, -90] }
    size: [200, 140, 200]
    sensor: left-eye
  right-stand:
    type: table
    pose: { frame: bench, at: [330, 0, 200], rpy: [0, 0, -90] }
    size: [200, 140, 200]
    sensor: right-eye
  knobs:
    type: tray
    component: knob
    pose: { frame: bench, at: [520, -480, 60] }
    size: [60, 60, 60]
    length: 120
  scrap:
    type: bin
    pose: { frame: bench, at: [720, -1350, 100], rpy: [0, 0, -90] }
    size: [420, 300, 100]

conveyors:
  infeed:
    type: infeed
    pose: { frame: bench, at: [-560, -800, 60] }
    length: 1400
    width: 260
    speed: 200
    pitch: 450
    sensor: infeed-eye
  outfeed:
    type: outfeed
    pose: { frame: bench, at: [800, -800, 60], rpy: [0, 0, 0] }
    length: 1400
    width: 260
    speed: 200
    pitch: 450
    sensor: outfeed-eye

sensors:
  infeed-eye: { pose: { frame: infeed, at: [-180, 0, 5] }, range: 280 }
  outfeed-eye: { pose: { frame: outfeed, at: [0, 0, 5] }, range: 280 }
  left-eye: { pose: { frame: left-stand, at: [0, 0, 3] }, range: 60 }
  right-eye: { pose: { frame: right-stand, at: [0, 0, 3] }, range: 60 }

obstacles:
  bench:
    pose: { frame: bench }
    shapes:
      - { type: box, size: [1400, 2200, 40], at: [0, 0, -40], colour: "#aab2ba" }
      - { type: box, size: [60, 60, 760], at: [-640, -1040, -800], colour: "#59616b" }
      - { type: box, size: [60, 60, 760], at: [640, -1040, -800], colour: "#59616b" }
      - { type: box, size: [60, 60, 760], at: [-640, 1040, -800], colour: "#59616b" }
      - { type: box, size: [60, 60, 760], at: [640, 1040, -800], colour: "#59616b" }
  booth:
    pose: { frame: bench, at: [0, 1500, -800] }
    shapes:
      # The back wall is a plenum, with filters in its face and a duct on top.
      - { type: box, size: [2100, 300, 2000], at: [0, 150, 0], colour: "#e4e8ec" }
      - { type: box, size: [600, 20, 540], at: [-640, -10, 760], colour: "#a9bdb5" }
      - { type: box, size: [600, 20, 540], at: [0, -10, 760], colour: "#a9bdb5" }
      - { type: box, size: [600, 20, 540], at: [640, -10, 760], colour: "#a9bdb5" }
      - { type: box, size: [600, 20, 540], at: [-640, -10, 1340], colour: "#a9bdb5" }
      - { type: box, size: [600, 20, 540], at: [0, -10, 1340], colour: "#a9bdb5" }
      - { type: box, size: [600, 20, 540], at: [640, -10, 1340], colour: "#a9bdb5" }
      - { type: box, size: [700, 300, 90], at: [0, 150, 2000], colour: "#59616b" }
      - { type: cylinder, diameter: 260, height: 260, at: [0, 150, 2090], colour: "#c3cad1" }
      - { type: box, size: [8, 1500, 1860], at: [-1030, -750, 100], colour: "#bcd9ea", clear: true }
      - { type: box, size: [8, 1500, 1860], at: [1030, -750, 100], colour: "#bcd9ea", clear: true }
      - { type: box, size: [40, 40, 2000], at: [-1030, -1520, 0], colour: "#c3cad1" }
      - { type: box, size: [40, 40, 2000], at: [1030, -1520, 0], colour: "#c3cad1" }
      - { type: box, size: [40, 1500, 40], at: [-1030, -750, 1960], colour: "#c3cad1" }
      - { type: box, size: [40, 1500, 40], at: [1030, -750, 1960], colour: "#c3cad1" }
      - { type: box, size: [40, 1500, 40], at: [-1030, -750, 60], colour: "#c3cad1" }
      - { type: box, size: [40, 1500, 40], at: [1030, -750, 60], colour: "#c3cad1" }

# The wiring. Put your own ports and addresses here; `emulate` and `--connections` need no change to them.
links:
  loader-robot: { type: modbus-tcp, host: 127.0.0.1, port: 5021 }
  painter-robot: { type: modbus-tcp, host: 127.0.0.1, port: 5022 }
  io-rack: { type: modbus-tcp, host: 127.0.0.1, port: 5023 }
  loader-wrist: { type: modbus-rtu, path: /dev/ttyUSB0, baud: 115200, framing: 8N1 }

devices:
  loader: { driver: ur, link: loader-robot }
  painter: { driver: ur, link: painter-robot }
  loader-gripper: { driver: robotiq-2f, link: loader-wrist, arm: loader }
  gun: { driver: valve-gun, arm: painter, valve: gun-valve }
  infeed: { driver: relay-belt, run: infeed-run }
  outfeed: { driver: relay-belt, run: outfeed-run }
  io:
    driver: modbus-io
    link: io-rack
    inputs:
      e-stop-ok: { discrete: 0 }
      guard-closed: { discrete: 1 }
      extraction-on: { discrete: 2 }
      infeed-eye: { discrete: 3 }
      outfeed-eye: { discrete: 4 }
      left-eye: { discrete: 5 }
      right-eye: { discrete: 6 }
    outputs:
      gun-valve: { coil: 0 }
      infeed-run: { coil: 1 }
      outfeed-run: { coil: 2 }
    # An example: take the register and its value from your module's manual.
    watchdog: { time: 1, expect: [{ holding: 100, value: 1000 }] }

interlocks:
  e-stop-ok: e-stop
  guard-closed: guard
