"""The plots that a figure's panels are made of. docs/guides/figures.md lists them."""
