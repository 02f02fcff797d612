"""The one error that is shown to users without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The user can mend this. The message names the cause and the remedy."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Suggest the choice nearest to a mistyped word, or else list the choices."""
    spelled = {choice.casefold(): choice for choice in choices}
    if nearest := get_close_matches(word.casefold(), spelled, n=1):
        return f"Did you mean {spelled[nearest[0]]!r}?"
    names = list(spelled.values())
    return f"Choose from: {', '.join(names[:15])}{', …' if len(names) > 15 else '.'}"
