"""Where trials run, and how they get there."""
