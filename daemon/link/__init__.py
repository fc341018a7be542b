"""The Unix socket: its messages, its client and its server."""
