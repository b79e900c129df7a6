title: A protocol for a new method, against the standard rivals
