"""All that a drawing is made from."""

from dataclasses import dataclass

from daemon.link.messages import Message
from tui.look import Look


@dataclass(frozen=True)
class View:
    status: Message
    vessel: Message  # its plan, which does not change
    look: Look
    width: int = 80
    height: int = 24

    @property
    def quiet(self) -> str:
        return self.look.colours.quiet

    @property
    def warning(self) -> str:
        return self.look.style("warning")
