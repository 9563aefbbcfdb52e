"""On whose behalf the code runs. The server sets this for each request, and for its job."""

from contextvars import ContextVar
from dataclasses import dataclass

from workspace.errors import WorkspaceError


@dataclass(frozen=True)
class Caller:
    """Attributes:
    refusal: why this caller cannot change what is shared. Empty if it can.
    visitor: the name of the private workspace of a public demo's visitor.
    """

    refusal: str = ""
    visitor: str = ""

    @property
    def may_store(self) -> bool:
        return not self.refusal or bool(self.visitor)


OWNER = Caller()
current: ContextVar[Caller] = ContextVar("caller", default=OWNER)


def check_may_change(*, shared: bool) -> None:
    caller = current.get()
    if caller.refusal and (shared or not caller.may_store):
        raise WorkspaceError(caller.refusal)
