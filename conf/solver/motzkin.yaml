name: motzkin
delta: 1.0
