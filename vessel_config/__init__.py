"""Reads and validates vessel, condition and instrument files, and ships the example vessels."""

from pathlib import Path

EXAMPLES = Path(__file__).parent / "examples"
