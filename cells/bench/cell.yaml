# yaml-language-server: $schema=../../schemas/cell.schema.json
# The smallest cell that one can buy: an AR4 with its servo gripper, one conveyor and one I/O module.
# Millimetres, degrees and seconds; Z is up. The stations are close together, since an AR4 is slow to get going.
version: 1
name: Bench cell
clearance: 10

frames:
  bench: { at: [0, 0, 750] }

tools:
  servo-gripper: { type: parallel-gripper, length: 95, stroke: 28, speed: 60, finger: [12, 6, 40] }

arms:
  arm:
    model: ar4-mk3
    base: { frame: bench }
    tool: servo-gripper
    home: [0, 12, 20, 0, 58, 0]
    speed: 80

stations:
  bushes:
    type: tray
    component: bush
    pose: { frame: bench, at: [-130, -400, 90], rpy: [0, 0, 180] }
    size: [36, 36, 90]
    length: 120
  press:
    type: machine
    pose: { frame: bench, at: [10, -390, 90] }
    size: [80, 60, 90]
    shapes:
      - { type: box, size: [100, 90, 160], at: [0, -125, -90], colour: "#46688c" }
      - { type: box, size: [80, 50, 90], at: [0, -55, -90], colour: "#46688c" }
    head:
      shapes:
        - { type: box, size: [30, 110, 16], at: [0, -120, 44], colour: "#c5ccd3" }
        - { type: cylinder, diameter: 14, height: 10, at: [0, -75, 34], colour: "#59616b" }
      path: [[0, 75, 0], [0, 75, -6]]
  chute:
    type: chute
    pose: { frame: bench, at: [130, -340, 90] }
    size: [70, 60, 90]
    shapes:
      - { type: box, size: [130, 60, 4], at: [96, 0, -27], rpy: [0, 20, 0], colour: "#c5ccd3" }
      - { type: box, size: [130, 130, 36], at: [215, 0, -90], colour: "#2f6fb0" }
    sensor: chute-eye

conveyors:
  infeed:
    type: infeed
    pose: { frame: bench, at: [-95, -310, 90] }
    length: 500
    width: 60
    speed: 60
    pitch: 100
    sensor: infeed-eye

sensors:
  infeed-eye: { pose: { frame: infeed, at: [-6, 0, 6] }, range: 70 }
  chute-eye: { pose: { frame: chute, at: [16, 0, 6] }, range: 70 }

obstacles:
  bench:
    pose: { frame: bench }
    shapes:
      - { type: box, size: [1200, 850, 40], at: [-70, -205, -40], colour: "#aab2ba" }
      - { type: box, size: [50, 50, 710], at: [-620, -580, -750], colour: "#59616b" }
      - { type: box, size: [50, 50, 710], at: [480, -580, -750], colour: "#59616b" }
      - { type: box, size: [50, 50, 710], at: [-620, 170, -750], colour: "#59616b" }
      - { type: box, size: [50, 50, 710], at: [480, 170, -750], colour: "#59616b" }

# The wiring. Put your own ports and addresses here; `emulate` and `--connections` need no change to them.
links:
  teensy: { type: serial, path: /dev/ttyACM0 }
  nano: { type: serial, path: /dev/ttyUSB0, holdDtr: true }
  field-bus: { type: modbus-rtu, path: /dev/ttyUSB1, baud: 115200 }

devices:
  # Homed in two groups: with joints 3, 4 and 5 all at their switches, the fingers would hit the upper arm.
  arm: { driver: ar4, link: teensy, homing: "1034125" }
  gripper:
    driver: ar4-gripper
    link: nano
    arm: arm
    sensor: part-held
    inputs:
      part-held: { pin: 2, invert: true }
  infeed: { driver: relay-belt, run: infeed-run }
  press: { driver: handshake, start: press-start, busy: press-busy, done: press-done, acknowledge: press-reset }
  io:
    driver: modbus-io
    link: field-bus
    inputs:
      e-stop-ok: { discrete: 0 }
      guard-closed: { discrete: 1 }
      infeed-eye: { discrete: 2 }
      chute-eye: { discrete: 3 }
      press-busy: { discrete: 4 }
      press-done: { discrete: 5 }
    outputs:
      infeed-run: { coil: 0 }
      press-start: { coil: 1 }
      press-reset: { coil: 2 }
    # An example: take the register and its value from your module's manual.
    watchdog: { time: 1, expect: [{ holding: 100, value: 1000 }] }

interlocks:
  e-stop-ok: e-stop
  guard-closed: guard
