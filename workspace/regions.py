"""Public holidays by country and region, as the `holidays` package knows them."""

import unicodedata
from datetime import date

from workspace.errors import WorkspaceError

Place = tuple[str, str | None]


def take_place(words: list[str]) -> tuple[Place, list[str]]:
    """The country and region that the words start with, and the words left over.

    A region's name may have several words, as in `US-New York`.
    """
    import holidays  # It takes a moment to load, and few logs need it.

    country, _, start = words[0].partition("-")
    country = country.upper()
    if country not in holidays.list_supported_countries():
        raise WorkspaceError(f"{words[0]!r} is not a date or a country code such as US or DE-BY.")
    if not start:
        return (country, None), words[1:]
    calendar = holidays.country_holidays(country)
    # Retired codes are still served, but are not offered.
    codes = (*calendar.subdivisions, *getattr(calendar, "_deprecated_subdivisions", ()))
    known = {_folded(name): name for name in (*calendar.subdivisions_aliases, *codes)}
    for count in range(len(words), 0, -1):
        if region := known.get(_folded(" ".join([start, *words[1:count]]))):
            return (country, region), words[count:]
    listing = ", ".join(calendar.subdivisions)
    hint = f"Those of {country} are {listing}." if listing else f"Write {country} alone."
    raise WorkspaceError(f"No holidays are known for the region {words[0]!r}. {hint}")


def public_holidays(place: Place, years: range) -> list[date]:
    import holidays

    return list(holidays.country_holidays(place[0], subdiv=place[1], years=years))


def _folded(name: str) -> str:
    words = unicodedata.normalize("NFKC", name).upper().casefold().replace(",", " ").split()
    return " ".join(words)
