"""Speed and memory as ratios within one run: `make bench`. README.md gives the method and the targets."""
