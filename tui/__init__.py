"""The console: a client of the daemon that holds no state and does no stability arithmetic."""
