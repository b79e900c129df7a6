"""Three ways to make an `Experiment`: the command line, a YAML file and Python keywords."""
