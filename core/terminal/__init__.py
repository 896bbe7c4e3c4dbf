"""What depends on the user's terminal: how a command is quoted, and a sign of progress."""
