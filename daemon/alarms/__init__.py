"""What is wrong, and whether anyone has seen it."""
