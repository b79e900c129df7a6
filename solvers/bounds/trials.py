"""Run a method step by step on one system, and take a bound's two sides along the way."""

from typing import Any

import numpy as np

from ...problems.support.errors import InputError, require_memory
from ...problems.support.parameters import bind, declared
from ...problems.system import System
from ..core.steppers import stepper_class
from .declaration import Bound, Sides
from .trajectory import Trajectory, constants


class Trials:
    """They differ only in the method's own random choices, over which a theorem takes its expectation."""

    def __init__(self, bound: Bound, parameters: dict[str, Any], system: System, steps: int) -> None:
        self.bound, self.steps, method = bound, steps, bound.method
        self.parameters = bind(method.name, method.setup, parameters)
        as_pairs = method.solves == "inequalities"
        self.constants = constants(system, as_pairs)
        method.check_kind(system.kind)
        require_memory(f"a trajectory of {steps} steps", 32.0 * steps * sum(self.constants.A.shape))
        self._system = system.as_inequalities() if as_pairs else system

    def sides(self, seed: Any) -> Sides:
        named = {name: self.parameters[name] for name in declared(self.bound.sides)}
        with np.errstate(all="ignore"):  # a method that diverges breaks its bound
            return self._checked(self.bound.sides(self.trajectory(seed), **named))

    def trajectory(self, seed: Any) -> Trajectory:
        rng, x = np.random.default_rng(seed), np.tile(self._system.x0, (self.steps + 1, 1))
        if first_step := self.bound.first_step:
            self._walk(x[:2], self.parameters | first_step, rng)
        state = self._walk(x[1:] if first_step else x, self.parameters, rng)
        return Trajectory(**vars(self.constants), x=x, parameters=self.parameters, state=state)

    def _walk(self, x: np.ndarray, parameters: dict[str, Any], rng: np.random.Generator) -> Any:
        """Fill x with the iterates that follow x[0]. Returns the method's state."""
        system = self._system.copy()
        system.x0 = x[0]
        run = stepper_class(self.bound.method)(self.bound.method, parameters, system, rng)
        run.prepare()
        for k in range(1, len(x)):
            run.advance_to(k)
            x[k] = run.x
        return run.state

    def _checked(self, returned: Any) -> Sides:
        name, shape = self.bound.name, (self.steps + 1,)
        try:
            quantity, limit = (np.broadcast_to(np.asarray(side, float), shape) for side in returned)
        except (TypeError, ValueError):
            raise InputError(f"{name} must return a quantity and its bound, each with a value for each t.k") from None
        if np.any(quantity < 0) or not 0 < quantity[0] < np.inf:
            raise InputError(f"the quantity of {name} must be positive at x0, and never negative")
        if np.isnan(limit[1:]).any():
            raise InputError(f"the bound of {name} is NaN at step {np.isnan(limit[1:]).argmax() + 1}")
        return np.where(np.isnan(quantity), np.inf, quantity), limit
