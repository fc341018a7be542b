"""Speed, as ratios to NavalToolbox in the same run. Run `make benchmark`."""
