name: tomography
pixels: 35
rays: 50
spacing: 1.5
angles: null
noise: 0.01
noise_model: orthogonal
sparsity: null
