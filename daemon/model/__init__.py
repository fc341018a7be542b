"""The state model: from readings and what the operators entered, to a condition and its doubts."""
