"""What every layer needs: errors, checked parameters, the user's files and locks."""
