"""What a user could run in place of a Kaczmarz-type method."""
