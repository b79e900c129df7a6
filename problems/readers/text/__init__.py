"""What the text formats share: encodings, numerals, and the rows and headings of a table."""
