"""What the text formats share: encodings and numerals."""
