# yaml-language-server: $schema=../../schemas/cell.schema.json
# Two arms build a gearbox between them, and pass it over a shared table. Millimetres, degrees and seconds; Z is up.
version: 1
name: Gearbox cell
clearance: 10

frames:
  bench: { at: [0, 0, 800] }
  left-side: { frame: bench, at: [-600, 0, 0] }
  right-side: { frame: bench, at: [600, 0, 0] }

tools:
  gripper: { type: parallel-gripper, length: 160, stroke: 85, speed: 150, finger: [18, 8, 66] }

arms:
  left:
    model: ur5e
    base: { frame: left-side, rpy: [0, 0, 90] }
    tool: gripper
    home: [0, -100, 95, -85, -90, 0]
    speed: 70
    acceleration: 400
    linearSpeed: 400
    linearAcceleration: 2000
  right:
    model: ur5e
    base: { frame: right-side, rpy: [0, 0, 90] }
    tool: gripper
    home: [0, -100, 95, -85, -90, 0]
    speed: 70
    acceleration: 400
    linearSpeed: 400
    linearAcceleration: 2000

stations:
  press:
    type: machine
    pose: { frame: left-side, at: [-330, 500, 60], rpy: [0, 0, 30] }
    size: [200, 160, 60]
    shapes:
      - { type: box, size: [220, 150, 250], at: [0, 245, -60], colour: "#46688c" }
      - { type: box, size: [220, 90, 60], at: [0, 125, -60], colour: "#46688c" }
    head:
      shapes:
        - { type: box, size: [110, 220, 36], at: [0, 210, 84], colour: "#c5ccd3" }
        - { type: cylinder, diameter: 30, height: 20, at: [-22, 135, 64], colour: "#59616b" }
        - { type: cylinder, diameter: 22, height: 20, at: [26, 135, 64], colour: "#59616b" }
      path: [[0, -135, 0], [0, -135, -8]]
  greaser:
    type: machine
    pose: { frame: left-side, at: [230, 540, 60], rpy: [0, 0, -20] }
    size: [200, 160, 60]
    shapes:
      - { type: box, size: [180, 130, 200], at: [0, 235, -60], colour: "#4f7f74" }
      - { type: box, size: [180, 90, 60], at: [0, 125, -60], colour: "#4f7f74" }
      - { type: cylinder, diameter: 80, height: 110, at: [0, 250, 140], colour: "#d9c98a" }
    head:
      shapes:
        - { type: box, size: [40, 190, 24], at: [0, 200, 88], colour: "#c5ccd3" }
        - { type: cylinder, diameter: 10, height: 24, at: [0, 120, 64], colour: "#b8923f" }
      path: [[0, -120, 0], [0, -120, -8]]
  gear-table:
    type: table
    pose: { frame: left-side, at: [-40, -540, 60], rpy: [0, 0, 0] }
    size: [180, 140, 60]
  input-gears:
    type: tray
    component: input-gear
    pose: { frame: left-side, at: [-250, -500, 40], rpy: [0, 0, -90] }
    sensor: input-gears-eye
    size: [70, 70, 40]
  output-gears:
    type: tray
    component: output-gear
    pose: { frame: left-side, at: [170, -520, 40], rpy: [0, 0, -90] }
    sensor: output-gears-eye
    size: [70, 70, 40]
  shared-table:
    type: table
    pose: { frame: bench, at: [0, 0, 60] }
    size: [200, 160, 60]
    sensor: shared-table-eye
  reject-bin:
    type: bin
    pose: { frame: bench, at: [0, -290, 90] }
    size: [170, 130, 90]
  covers:
    type: tray
    component: cover
    pose: { frame: right-side, at: [-330, -440, 40], rpy: [0, 0, -90] }
    sensor: covers-eye
    size: [110, 70, 40]
    length: 220
  pulleys:
    type: tray
    component: pulley
    pose: { frame: right-side, at: [-150, -520, 40], rpy: [0, 0, -90] }
    sensor: pulleys-eye
    size: [70, 70, 40]
  screwdriver:
    type: machine
    pose: { frame: right-side, at: [-230, 540, 60], rpy: [0, 0, 20] }
    size: [200, 160, 60]
    shapes:
      - { type: box, size: [200, 140, 230], at: [0, 240, -60], colour: "#8a6f4d" }
      - { type: box, size: [200, 90, 60], at: [0, 125, -60], colour: "#8a6f4d" }
    head:
      shapes:
        - { type: box, size: [116, 210, 30], at: [0, 210, 92], colour: "#c5ccd3" }
        - { type: cylinder, diameter: 10, height: 28, at: [-46, 125, 64], colour: "#59616b" }
        - { type: cylinder, diameter: 10, height: 28, at: [46, 125, 64], colour: "#59616b" }
      path: [[0, -125, 0], [0, -125, -10]]
  tester:
    type: machine
    pose: { frame: right-side, at: [330, 500, 60], rpy: [0, 0, -30] }
    size: [200, 160, 60]
    shapes:
      - { type: box, size: [200, 140, 220], at: [0, 240, -60], colour: "#6b6591" }
      - { type: box, size: [200, 90, 60], at: [0, 125, -60], colour: "#6b6591" }
    head:
      shapes:
        - { type: box, size: [80, 210, 30], at: [0, 205, 86], colour: "#c5ccd3" }
        - { type: cylinder, diameter: 40, height: 20, at: [-20, 130, 66], colour: "#59616b" }
      path: [[0, -130, 0], [0, -130, -8]]

conveyors:
  infeed:
    type: infeed
    pose: { frame: left-side, at: [-480, 0, 60] }
    length: 900
    width: 110
    speed: 200
    pitch: 200
    sensor: infeed-eye
  outfeed:
    type: outfeed
    pose: { frame: right-side, at: [540, 0, 60] }
    length: 900
    width: 110
    speed: 200
    pitch: 200
    sensor: outfeed-eye
    full: outfeed-full

sensors:
  infeed-eye: { pose: { frame: infeed, at: [-10, 0, 10] } }
  shared-table-eye: { pose: { frame: shared-table, at: [40, 0, 10] } }
  outfeed-eye: { pose: { frame: outfeed, at: [40, 0, 10] } }
  input-gears-eye: { pose: { frame: input-gears, at: [0, 0, 4] }, range: 70 }
  output-gears-eye: { pose: { frame: output-gears, at: [0, 0, 4] }, range: 70 }
  covers-eye: { pose: { frame: covers, at: [0, 0, 4] }, range: 70 }
  pulleys-eye: { pose: { frame: pulleys, at: [0, 0, 4] }, range: 70 }

faults:
  missed-grip: { retries: 1, otherwise: hold }
  machine-timeout: { otherwise: scrap }
  failed-inspection: { otherwise: scrap }

obstacles:
  bench:
    pose: { frame: bench }
    shapes:
      - { type: box, size: [2500, 1800, 50], at: [0, 30, -50], colour: "#aab2ba" }
      - { type: box, size: [70, 70, 750], at: [-1180, -800, -800], colour: "#59616b" }
      - { type: box, size: [70, 70, 750], at: [1180, -800, -800], colour: "#59616b" }
      - { type: box, size: [70, 70, 750], at: [-1180, 860, -800], colour: "#59616b" }
      - { type: box, size: [70, 70, 750], at: [1180, 860, -800], colour: "#59616b" }

# The wiring. Put your own ports and addresses here; `emulate` and `--connections` need no change to them.
links:
  left-robot: { type: modbus-tcp, host: 127.0.0.1, port: 5021 }
  right-robot: { type: modbus-tcp, host: 127.0.0.1, port: 5022 }
  io-rack: { type: modbus-tcp, host: 127.0.0.1, port: 5023 }
  left-wrist: { type: modbus-rtu, path: /dev/ttyUSB0, baud: 115200, framing: 8N1 }
  right-wrist: { type: modbus-rtu, path: /dev/ttyUSB1, baud: 115200, framing: 8N1 }
  drives: { type: modbus-rtu, path: /dev/ttyUSB2 }

devices:
  left: { driver: ur, link: left-robot }
  right: { driver: ur, link: right-robot }
  left-gripper: { driver: robotiq-2f, link: left-wrist, arm: left }
  right-gripper: { driver: robotiq-2f, link: right-wrist, arm: right }
  infeed: { driver: altivar, link: drives, unit: 1, model: atv320, rpm: 900 }
  outfeed: { driver: altivar, link: drives, unit: 2, model: atv312, rpm: 900 }
  press:
    driver: handshake
    start: press-start
    busy: press-busy
    done: press-done
    fault: press-fault
    acknowledge: press-reset
  greaser:
    driver: handshake
    start: greaser-start
    busy: greaser-busy
    done: greaser-done
    fault: greaser-fault
    acknowledge: greaser-reset
  screwdriver:
    driver: handshake
    start: screwdriver-start
    busy: screwdriver-busy
    done: screwdriver-done
    fault: screwdriver-fault
    acknowledge: screwdriver-reset
  tester:
    driver: handshake
    start: tester-start
    busy: tester-busy
    done: tester-done
    fault: tester-fault
    acknowledge: tester-reset
  io:
    driver: modbus-io
    link: io-rack
    inputs:
      e-stop-ok: { discrete: 0 }
      guard-closed: { discrete: 1 }
      infeed-eye: { discrete: 2 }
      shared-table-eye: { discrete: 3 }
      outfeed-eye: { discrete: 4 }
      outfeed-full: { discrete: 5 }
      input-gears-eye: { discrete: 6 }
      output-gears-eye: { discrete: 7 }
      covers-eye: { discrete: 8 }
      pulleys-eye: { discrete: 9 }
      press-busy: { discrete: 10 }
      press-done: { discrete: 11 }
      press-fault: { discrete: 12 }
      greaser-busy: { discrete: 13 }
      greaser-done: { discrete: 14 }
      greaser-fault: { discrete: 15 }
      screwdriver-busy: { discrete: 16 }
      screwdriver-done: { discrete: 17 }
      screwdriver-fault: { discrete: 18 }
      tester-busy: { discrete: 19 }
      tester-done: { discrete: 20 }
      tester-fault: { discrete: 21 }
      tester-pass: { discrete: 22 }
    outputs:
      press-start: { coil: 0 }
      press-reset: { coil: 1 }
      greaser-start: { coil: 2 }
      greaser-reset: { coil: 3 }
      screwdriver-start: { coil: 4 }
      screwdriver-reset: { coil: 5 }
      tester-start: { coil: 6 }
      tester-reset: { coil: 7 }
    # An example: take the register and its value from your module's manual.
    watchdog: { time: 1, expect: [{ holding: 100, value: 1000 }] }

interlocks:
  e-stop-ok: e-stop
  guard-closed: guard
