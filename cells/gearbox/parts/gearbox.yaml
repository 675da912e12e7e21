# yaml-language-server: $schema=../../../schemas/part.schema.json
# How one gearbox is made. Millimetres, degrees and seconds.
version: 1
approach: 80

body:
  shapes:
    - { type: box, size: [108, 62, 22], colour: "#8d99a6" }
    - { type: box, size: [10, 50, 12], at: [-48, 0, 22], colour: "#8d99a6" }
    - { type: box, size: [10, 50, 12], at: [48, 0, 22], colour: "#8d99a6" }
  grip: { at: [0, 0, 14] }

components:
  input-gear:
    shapes:
      - { type: cylinder, diameter: 46, height: 11, teeth: 20, bore: 10, colour: "#d2a23c" }
    grip: { at: [0, 0, 9] }
  output-gear:
    shapes:
      - { type: cylinder, diameter: 32, height: 11, teeth: 14, bore: 8, colour: "#c5743c" }
    grip: { at: [0, 0, 9] }
  cover:
    shapes:
      - { type: box, size: [106, 22, 8], colour: "#2f6fb0" }
    grip: { at: [0, 0, 7.5] }
  pulley:
    shapes:
      - { type: cylinder, diameter: 30, height: 11, bore: 8, colour: "#30353b" }
    grip: { at: [0, 0, 9] }

operations:
  press-bearings: { type: machine, stations: [press], time: 4 }
  fit-input-gear:
    type: attach
    component: input-gear
    pose: { at: [-17, 0, 22] }
    stations: [gear-table, shared-table]
    after: [press-bearings]
  fit-output-gear:
    type: attach
    component: output-gear
    pose: { at: [23, 0, 22] }
    stations: [gear-table, shared-table]
    after: [press-bearings]
  grease: { type: machine, stations: [greaser], time: 3, after: [fit-input-gear, fit-output-gear] }
  fit-cover:
    type: attach
    component: cover
    pose: { at: [0, 0, 34] }
    stations: [shared-table, screwdriver]
    after: [grease]
  drive-screws: { type: machine, stations: [screwdriver], time: 5, after: [fit-cover] }
  fit-pulley:
    type: attach
    component: pulley
    pose: { at: [-17, 0, 42] }
    stations: [screwdriver, tester]
    after: [drive-screws]
  spin-test: { type: machine, stations: [tester], time: 4, pass: tester-pass, after: [fit-pulley] }
