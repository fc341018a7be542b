"""Turns a bus into timestamped readings with a quality. A module for each protocol. Knows no vessel."""
