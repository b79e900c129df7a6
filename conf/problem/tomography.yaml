name: tomography
pixels: 35
rays: 50
spacing: 1.5
noise: 0.01
