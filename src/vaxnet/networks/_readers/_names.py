"""The column names that headers use."""

import re

from vaxnet.networks._readers._job import SKIP

_PERSON = "(?:node|vertex|id|person|user|participant|individual|actor|agent|name|student|patient|animal|tag)"
_ROLES = {
    "source": rf"(?:source|src|from|ego|caller|sender)(?:{_PERSON})?(?:id)?"
    rf"|{_PERSON}(?:id)?(?:1|a|i|from)|i|u",
    "target": rf"(?:target|tgt|dst|dest|destination|to|alter|callee|receiver|recipient)(?:{_PERSON})?(?:id)?"
    rf"|{_PERSON}(?:id)?(?:2|b|j|to)|j|v",
    "weight": "(?:edge)?weights?|w|counts?|strength|freq(?:uency)?|(?:n|num|numberof)contacts",
    "time": "t|ts|time(?:stamp|step)?|unix(?:time|ts)|date(?:time)?|day",
}
_DEGREE = "k|deg|degrees?"
_SHARE = "p|pk|prob|probability|probabilities|fraction|proportion|share"
_AMOUNT = rf"{_SHARE}|n|nk|counts?|number|nodes|people|freq(?:uency)?|percent(?:age)?"


def _is(pattern: str, name: str) -> bool:
    """Whether the name fits, whatever its case and punctuation, and with or without a unit in brackets."""
    spellings = (name, re.sub(r"[(\[].*", "", name))
    return any(re.fullmatch(pattern, re.sub(r"[\W_]", "", text).lower()) for text in spellings)


def role(name: str) -> str:
    return next((role for role, pattern in _ROLES.items() if _is(pattern, name)), SKIP)


def is_degree(name: str) -> bool:
    return _is(_DEGREE, name)


def is_amount(name: str) -> bool:
    return _is(_AMOUNT, name)


def is_share(name: str) -> bool:
    return _is(_SHARE, name)


def names_ends(cells: list[str]) -> bool:
    return {"source", "target"} <= set(map(role, cells[:100]))


def names_degrees(cells: list[str]) -> bool:
    named = [cell for cell in cells if cell]
    return len(named) <= 5 and any(map(is_degree, named)) and any(map(is_amount, named))


def names_nodes(cells: list[str]) -> bool:
    """Whether the header is that of a table with a row for each person, such as Gephi's node table."""
    about_one = "label|degree|age|sex|gender|role|group|class|community|type"
    return len(cells) > 1 and _is(rf"{_PERSON}(?:id)?", cells[0]) and _is(about_one, cells[1])


def is_header(cells: list[str]) -> bool:
    """Whether the row is a header beyond doubt. Single letters may as well be people."""
    return any(len(cell) > 1 for cell in cells) and (names_ends(cells) or names_degrees(cells))
