# yaml-language-server: $schema=../experiment.schema.json
version: 1
title: The four algorithms of Afek et al.
algorithms: [known-size, collision-detect, wake-on-beep, synchronous-clocks]
# One dense family, and three sparse ones.
graphs: ["gnp:N,0.5", "gnp:N,8/N", "disk:N,8/N", "ring:N"]
sweep:
  size: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096]
repeats: 20
