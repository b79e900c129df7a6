"""One reader a format. Each takes a `Source` and gives an array, arrays by name, or a linear program."""
