# yaml-language-server: $schema=../experiment.schema.json
version: 1
title: How fast may nodes move, before an MIS cannot keep up?
medium: ideal
algorithms: [levels, room]
graphs: ["disk:40,0.25"]
repeats: 10
hold: 50
adversary:
  moveSlots: 500
sweep:
  move: [0.00003, 0.0001, 0.0003, 0.001]
