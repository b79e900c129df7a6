"""The plots that a figure's panels are made of. docs/figures.md lists them."""
