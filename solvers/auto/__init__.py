"""The method `auto`: rules.py chooses among the stages in the other files."""
