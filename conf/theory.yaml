# The study that `kaczbench theory` runs. docs/findings/bounds.md describes it.
trials: 400
steps: 400
systems: # a panel that names none gets the one that is named for what its method solves
  inequalities: {name: gaussian, m: 100, n: 20, rhs: consistent, normalize: true}
  equations: {name: gaussian, m: 100, n: 20, rhs: consistent}
  least_squares: {name: uniform, m: 200, n: 20, t: 0.1, rhs: inconsistent}
  isotropic: {name: spectrum, m: 100, n: 20, kappa: 1, rhs: consistent} # leaves a bound the least slack
  narrow: {name: gaussian, m: 100, n: 4, rhs: consistent, normalize: true} # few columns, so that L_inf is known
  integers: {A: [[2, 1], [1, 2], [1, -2]], b: [3, 3, -1]} # few bits, so that a certificate is not lost in rounding
panels:
  - {bound: rp/theorem_4_3, system: equations}
  - {bound: skm/proposition_1, system: narrow, parameters: {delta: 0.5}, steps: 50}
  - {bound: skm/theorem_1, parameters: {beta: 10, delta: 1.2}, steps: 150}
  - {bound: skm/theorem_1_sharper, parameters: {beta: 100, delta: 1.2}, steps: 80} # the gain needs a large beta
  - {bound: skm/theorem_2, system: integers, parameters: {beta: 2}, steps: 600}
  - {bound: gskm/theorem_3_14, parameters: {beta: 10, xi: 0.3}, steps: 200}
  - {bound: gskm/theorem_3_15, parameters: {beta: 10, xi: -0.002}, steps: 150} # in Q2
  - {bound: gskm/theorem_3_16, parameters: {beta: 10, xi: -0.1}}
  - {bound: gskm/theorem_3_20, system: integers, parameters: {beta: 2, xi: 0.3}, steps: 800}
  # mu1 is 1 / (m L^2) of the pairs, rounded down. PASKM's default is twice that, and outside the theorems.
  - {bound: gskm/theorem_3_22_as_printed, parameters: &paskm {beta: 10, rule: 30, mu1: 0.009}, steps: 150}
  - {bound: gskm/theorem_3_22, parameters: *paskm, steps: 150}
  - {bound: gskm/theorem_3_23, parameters: {<<: *paskm, rule: 32}}
  - {bound: gskm/theorem_3_24, parameters: {beta: 10, alpha: 0.5, omega: 0.2, gamma: 1.2}}
  - {bound: grabp/theorem_3_2, system: equations, parameters: {alpha: 1.0, blocks: 10}, steps: 100}
  - {bound: grabp/theorem_3_3, system: equations, parameters: {w: 1.0, blocks: 10}, steps: 50}
  - {bound: rmr/theorem_1, system: equations, parameters: {block_size: 10}, steps: 100}
  - {bound: rmr/theorem_2, system: equations, parameters: {block_size: 10, xi: 0.3}, steps: 100}
  - {bound: rmr/theorem_3_as_printed, system: isotropic, parameters: &grmr {block_size: 1, xi: -0.025}} # in Q2
  - {bound: rmr/theorem_3, system: isotropic, parameters: *grmr}
  - {bound: trgs/lemma_1}
  - {bound: trgs/theorem_1}
  - {bound: trgs/theorem_2, steps: 200}
