"""A rig that floats by the same physics, and serves its gauges over real Modbus."""
