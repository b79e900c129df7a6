"""When a run ends, and what it cost: measured exactly, or unmeasured for the answer alone."""
