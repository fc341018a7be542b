"""Naval architecture: geometry, floating, wind, damage and the rules. No files, clock or network."""
