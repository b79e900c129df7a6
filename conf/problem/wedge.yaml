name: wedge
angle: 40.0
