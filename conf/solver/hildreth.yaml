name: hildreth
delta: 1.0
