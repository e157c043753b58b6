"""Graphviz, as a script of its own: a line of JSON in, and one out. It imports nothing of Sensiviz."""

import json
import sys
from typing import Any

import pygraphviz


def lay_out(job: dict[str, Any]) -> dict[str, Any]:
    graph = pygraphviz.AGraph(directed=True, **job["graph"])
    graph.node_attr.update(shape="box", fixedsize="true", label="")
    graph.edge_attr.update(arrowsize=1.0)
    for k, attributes in enumerate(job["boxes"]):
        graph.add_node(k, **attributes)
    for k, (members, attributes) in enumerate(job["clusters"]):
        graph.add_subgraph(members, name=f"cluster{k}", **attributes)
    for tail, head, attributes in job["arcs"]:
        graph.add_edge(tail, head, **attributes)
    graph.layout(job["program"])
    found = {
        "bounds": graph.graph_attr["bb"],
        "boxes": [graph.get_node(k).attr["pos"] for k in range(len(job["boxes"]))],
        "arcs": [graph.get_edge(tail, head).attr["pos"] for tail, head, _ in job["arcs"]],
    }
    graph.close()
    return found


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(lay_out(json.loads(line))), flush=True)
