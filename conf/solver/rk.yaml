name: rk
