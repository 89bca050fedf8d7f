"""Where Fig. 3 draws each community."""

import networkx
import numpy as np
import pandas as pd

from vaxnet import networks


def main(mix: list[int], seed: int, **graphs: networks.Network) -> dict[str, pd.DataFrame]:
    nodes, edges = [], []
    for name, network in graphs.items():
        graph = network.to_networkx()
        places = networkx.spring_layout(
            graph, seed=seed % 2**32, pos=networkx.kamada_kawai_layout(graph), iterations=5
        )
        x, y = np.round([places[node] for node in graph], 4).T
        kinds = np.repeat(["bronze", "silver", "gold"], mix)
        nodes.append(
            pd.DataFrame({"network": name, "x": x, "y": y, "kind": kinds, "degree": network.degrees})
        )
        one, other = network.edges()
        ends = {"x0": x[one], "y0": y[one], "x1": x[other], "y1": y[other]}
        edges.append(pd.DataFrame({"network": name, **ends, "density": networkx.density(graph)}))
    return {"nodes": pd.concat(nodes), "edges": pd.concat(edges)}
