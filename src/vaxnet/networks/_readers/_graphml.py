"""GraphML files. networkx would lose default weights and edges that share an id, and knows no lines."""

from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from vaxnet.networks._graph import Network
from vaxnet.networks._readers import _limits
from vaxnet.networks._readers._contacts import Contacts, assemble
from vaxnet.networks._readers._job import Job, shown
from vaxnet.networks._readers._numbers import amounts

_KEPT = ("key", "graph", "node", "edge", "hyperedge")


@dataclass(slots=True)
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    data: dict[str, str] = field(default_factory=dict)  # by key; a default is under ""

    def __getitem__(self, name: str) -> str:
        if name not in self.attributes:
            raise ValueError(f"line {self.line} has a <{self.tag}> without {name}; add it")
        return self.attributes[name]


def _elements(text: str) -> dict[str, list[_Element]]:
    parser = expat.ParserCreate()
    found: dict[str, list[_Element]] = {tag: [] for tag in _KEPT}
    stack: list[_Element] = []
    characters: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        element = _Element(name.rpartition(":")[2], parser.CurrentLineNumber, attributes)
        if not stack and element.tag != "graphml":
            raise ValueError(f"it is XML but not GraphML (<{name}>); export it as GraphML or CSV")
        if element.tag in found and stack[-1].tag in ("graphml", *_KEPT):
            found[element.tag].append(element)
        stack.append(element)
        _limits.enforce(len(stack), _limits.NESTING, "levels of nesting")
        characters.clear()

    def end(_name: str) -> None:
        element = stack.pop()
        if element.tag in ("data", "default"):
            stack[-1].data[element.attributes.get("key", "")] = "".join(characters).strip()

    def refuse_entity(*_declaration: object) -> NoReturn:
        raise ValueError(f"line {parser.CurrentLineNumber} declares an XML entity; write its text out")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = characters.append, refuse_entity
    # An XML declaration must come first, so blank lines move behind it.
    body = text.lstrip()
    try:
        parser.Parse(body.replace("?>", "?>" + text[: len(text) - len(body)], 1), True)
    except expat.ExpatError as error:
        raise ValueError(
            f"its XML is broken or cut short ({error}); correct it, or export it again"
        ) from None
    return found


def _key(keys: list[_Element], owner: str, name: str) -> list[_Element]:
    """The keys of an attribute. networkx writes one for each type that its values have."""
    return [
        key
        for key in keys
        if key.attributes.get("for", "all") in (owner, "all")
        and key.attributes.get("attr.name", key["id"]).lower() == name
    ]


def _value(element: _Element, keys: list[_Element], absent: str) -> str:
    given = [element.data[key["id"]] for key in keys if key["id"] in element.data]
    return given[0] if given else next((key.data[""] for key in keys if "" in key.data), absent)


def _labels(nodes: list[_Element], keys: list[_Element], job: Job) -> tuple[str, ...]:
    ids = tuple(node["id"] for node in nodes)
    name_keys = _key(keys, "node", "name")
    names = tuple(_value(node, name_keys, "") for node in nodes)
    # igraph makes up the ids n0, n1 and so on, and keeps the real ones as names.
    if all(names) and len(set(names)) == len(ids) and ids == tuple(f"n{i}" for i in range(len(ids))):
        job.how.append("labels: the attribute 'name'")
        return names
    job.how.append("labels: the node ids")
    return ids


def read_graphml(text: str, job: Job) -> Network:
    _limits.enforce(len(text), _limits.MARKUP_BYTES, "characters of GraphML")
    keys, graphs, nodes, edges, hyperedges = _elements(text).values()
    for extra in graphs[1:] + hyperedges:
        what = "a second or nested graph" if extra.tag == "graph" else "a hyperedge"
        raise ValueError(f"line {extra.line} has {what}; export one flat graph with plain edges")
    position: dict[str, int] = {}
    for index, node in enumerate(nodes):
        if position.setdefault(node["id"], index) != index:
            raise ValueError(f"line {node.line} repeats the node id {shown(node['id'])}; give each its own")
    ends = []
    for edge in edges:
        for end in (edge["source"], edge["target"]):
            if end not in position:
                raise ValueError(f"line {edge.line} names {shown(end)}, which is no node; add the node")
            ends.append(position[end])
    weights = None
    if weight_keys := _key(keys, "edge", "weight") or _key(keys, "edge", "value"):
        job.how.append(f"weight attribute: {weight_keys[0].attributes.get('attr.name', 'weight')!r}")
        texts = [_value(edge, weight_keys, "1") for edge in edges]
        lines = {text: edge.line for text, edge in zip(reversed(texts), reversed(edges), strict=True)}
        value = amounts(lines, "weight", job.decimal)
        weights = [value[text] for text in texts]
    directed = any(graph.attributes.get("edgedefault") == "directed" for graph in graphs)
    if directed or any(edge.attributes.get("directed") == "true" for edge in edges):
        job.notes.append("took directed edges as undirected")
    return assemble(Contacts.of(ends, _labels(nodes, keys, job), weights), job)
