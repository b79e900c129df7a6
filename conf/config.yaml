# The groups that Hydra composes. settings.py has every setting with its default, and `kaczbench --cfg` prints them.
defaults:
  - _self_
  - backend: local
  - solver: null
  - problem: null
  - experiment: null
