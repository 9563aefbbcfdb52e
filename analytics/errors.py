"""The one error that an analysis raises on purpose."""


class AnalysisError(ValueError):
    """The data or the settings cannot give a result. The message is one line, for the user."""
