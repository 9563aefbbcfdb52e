"""The pages, by address. Importing this module defines every callback."""

import dash

from components import shell
from components.widgets import notice
from pages import behavior, data, dynamics, findings, network, radii, stream
from pages.framing import Content, framed

_BUILDERS = {
    shell.FINDINGS: findings.build,
    shell.BEHAVIOR: behavior.build,
    shell.NETWORK: network.build,
    shell.RADII: radii.build,
    shell.STREAM: stream.build,
    shell.DYNAMICS: dynamics.build,
    shell.DATA: data.build,
}
_HOME = shell.FINDINGS


def register_pages() -> None:
    def register(name: str, path: str, place: shell.Place) -> None:
        layout = framed(place, _BUILDERS[place])
        dash.register_page(name, path=path, title=f"{place.name} · Offbeat", layout=layout)

    register("home", "/", _HOME)
    for place in _BUILDERS:
        register(place.name.lower(), place.path, place)
    missing = Content(notice("There is no such page", "Choose one from the navigation."))
    dash.register_page("not_found_404", title="Offbeat", layout=framed(None, lambda *_: missing))
