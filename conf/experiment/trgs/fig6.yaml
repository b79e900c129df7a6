# @package _global_
defaults: [/experiment/trgs/_tomography]
title: The phantom, restored from noisy projections
caption: >
  The first trial, with the RSE under each image. The noise is in b, so the second panel shows b as a sinogram where
  the paper shows a "noised image".
view:
  kind: figure
  columns: 4
  panels:
    - {plot: image, show: exact, title: original}
    - {plot: image, show: b, title: noisy projections}
    - {plot: image, split: [series]}
