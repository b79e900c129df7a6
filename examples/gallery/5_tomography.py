"""
Reconstruct an image
====================

With noise in b, a method first nears the true image and then fits the noise. Each gets 60 passes over A.
"""

import kaczbench as kb

scan = {"name": "tomography", "pixels": 32, "rays": 32, "angles": 48, "noise": 0.05, "noise_model": "white"}
results = kb.run(
    solvers=["cgls", {"name": "sirt", "lower": 0}],
    problems=[scan],
    metrics=["psnr"],
    budget={"passes": 60},
    samples=30,
    jobs=1,
)
panels = [{"plot": "curves", "x": "passes", "y": "psnr"}, {"plot": "image", "show": "exact"}, {"plot": "image"}]
results.figure(panels=panels, columns=2, width=6).savefig("tomography.png")
