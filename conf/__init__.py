"""What can be asked for: the typed `Experiment`, and the built-in experiments as YAML files."""
