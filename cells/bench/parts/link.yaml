# yaml-language-server: $schema=../../../schemas/part.schema.json
# A link gets a bush while it waits at the conveyor's stop, and a press drives the bush home.
version: 1
approach: 45

body:
  shapes:
    - { type: box, size: [44, 18, 14], colour: "#8d99a6" }
  grip: { at: [0, 0, 10], rpy: [180, 0, 180] }

components:
  bush:
    shapes:
      - { type: cylinder, diameter: 14, height: 11, bore: 7, colour: "#d2a23c" }
    grip: { at: [0, 0, 9] }

operations:
  fit-bush: { type: attach, component: bush, pose: { at: [0, 0, 14], rpy: [0, 0, 180] }, stations: [infeed] }
  press-bush: { type: machine, stations: [press], time: 2, after: [fit-bush] }
