"""The errors that a user may meet. Each message is one line that names the cause and the cure."""

from os import PathLike


class MolumenError(Exception):
    """A fault that the user can mend, as opposed to a bug."""


class ReadError(MolumenError):
    """A file is unreadable, or lacks what was asked of it."""

    def __init__(
        self, path: str | PathLike[str], cause: str = "", cure: str = "", line: int | None = None
    ) -> None:
        super().__init__(str(path), cause, cure, line)
        self.path, self.cause, self.cure, self.line = str(path), cause, cure, line

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}, line {self.line}"
        sentences = (f"{text.rstrip('.')}." for text in (self.cause, self.cure) if text)
        return " ".join(": ".join(filter(None, (place, " ".join(sentences)))).splitlines())


class WriteError(MolumenError):
    """An output could not be written. Whatever was there before is untouched."""


class UsageError(MolumenError, ValueError):
    """An argument or a setting makes no sense."""


class DrawError(MolumenError):
    """There is no usable GPU, or it refused a shader or a texture."""


class Cancelled(MolumenError):
    """The user stopped long work."""
