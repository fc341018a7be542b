"""The service: state model, schedule, alarms, logbook and socket."""
