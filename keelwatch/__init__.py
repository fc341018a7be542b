"""An onboard loading computer for offshore rigs. This package is the whole public API.

vessel = keelwatch.load_vessel("semi")
condition = keelwatch.load_condition("semi/drilling.toml", vessel)
keelwatch.evaluate(vessel, condition).verdict
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from keelwatch.api import *  # noqa: F403

__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `status`, `console` and `--help` start without the solver.
    if not name.startswith("_") or name == "__all__":
        from importlib import import_module

        if name not in ("api", "cli") and name in (
            "__all__",
            *(api := import_module("keelwatch.api")).__all__,
        ):
            return getattr(api, name)
    raise AttributeError(f"module 'keelwatch' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
