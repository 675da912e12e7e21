# yaml-language-server: $schema=../../../schemas/part.schema.json
# A domed cover gets two coats, and then a knob in its pocket. It is held by a lug, which is masked.
version: 1
approach: 90

body:
  shapes:
    - { type: box, size: [300, 220, 36] }
    - { type: box, size: [120, 220, 53], at: [-90, 0, 0] }
    - { type: box, size: [120, 220, 53], at: [90, 0, 0] }
    - { type: box, size: [60, 86, 53], at: [0, -67, 0] }
    - { type: box, size: [60, 86, 53], at: [0, 67, 0] }
    - { type: box, size: [50, 44, 24], at: [175, 0, 0] }
  grip: { at: [184, 0, 14] }

components:
  knob:
    shapes:
      - { type: cylinder, diameter: 30, height: 36, colour: "#2b3138" }
    grip: { at: [0, 0, 28] }

operations:
  paint:
    type: paint
    stations: [left-stand, right-stand]
    mesh: cover.stl
    mask:
      - { box: [[150.5, -30, -1], [201, 30, 30]] }
      - { facing: down, within: 10 }
    target: 50
    coats: 2
    flashOff: { min: 20, max: 120 }
    # The dome is shallow, and a gun that leans little is quicker.
    limits: { tilt: 10 }
  fit-knob: { type: attach, component: knob, pose: { at: [0, 0, 36] }, stations: [outfeed], after: [paint] }
