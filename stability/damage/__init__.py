"""Damage: which spaces flood, and how the vessel lies afterwards."""
