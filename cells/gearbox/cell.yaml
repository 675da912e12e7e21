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
