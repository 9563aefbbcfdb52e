"""The Markov graph as GraphML. No Dash here."""

from xml.etree import ElementTree

import numpy as np

from components.printed.text import one_line
from workspace.dynamics import Dynamics


def graphml(found: Dynamics) -> str:
    """The whole thinned graph, which has more edges than are drawn."""
    encoding, graph = found.encoding, found.encoding.graph
    columns = {
        "start": ("string", found.times[encoding.bounds[:-1]].astype(str)),
        "end": ("string", found.times[encoding.bounds[1:] - 1].astype(str)),
        "community": ("int", graph.community + 1),
        "pagerank": ("double", graph.pagerank),
        "clustering": ("double", graph.clustering),
        "isolation": ("double", encoding.isolation),
        "rare": ("boolean", np.where(encoding.rare, "true", "false")),
    }
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    keys = [("node", name, kind) for name, (kind, _) in columns.items()]
    for owner, name, kind in [*keys, ("edge", "weight", "double"), ("graph", "sensor", "string")]:
        about = {"id": name, "for": owner, "attr.name": name, "attr.type": kind}
        ElementTree.SubElement(root, "key", about)
    body = ElementTree.SubElement(root, "graph", edgedefault="directed")
    ElementTree.SubElement(body, "data", key="sensor").text = one_line(found.name)
    for at in range(len(graph.weights)):
        node = ElementTree.SubElement(body, "node", id=f"v{at}")
        for name, (_, values) in columns.items():
            ElementTree.SubElement(node, "data", key=name).text = str(values[at])
    for a, b in np.argwhere(graph.weights).tolist():
        edge = ElementTree.SubElement(body, "edge", source=f"v{a}", target=f"v{b}")
        ElementTree.SubElement(edge, "data", key="weight").text = f"{graph.weights[a, b]:.8g}"
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True).decode()  # type: ignore[no-any-return]
