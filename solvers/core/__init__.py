"""What every method shares: row primitives, samplers, momentum, stopping rules and one loop."""
