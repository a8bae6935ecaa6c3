"""YAML and XML as nested lists and objects. A text such as `0110` stays a row of digits."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import count
from typing import TYPE_CHECKING, Any

from golaykit import GolaykitError
from golaykit_plugins.readers import _shared
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._tree import MAX_DEPTH, without_repeats

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# Aliases can make a small file stand for a huge tree.
_MOST_NODES = 2**22
_PACKED = re.compile(r"0[0-9]+|[01]{3,}|[0-9]{8,}")


def yaml_tree(text: str) -> Any:
    """The documents of a text. No tag is followed, so nothing is constructed or run."""
    import yaml

    nodes = count()

    def tree(node: Any, depth: int) -> Any:
        _shared.refuse_above(MAX_DEPTH, depth, "the nesting")
        _shared.refuse_above(_MOST_NODES, next(nodes), "the number of values")
        if not re.fullmatch(r"tag:yaml.org,2002:(?:\w+|python/(?:tuple|complex))", node.tag):
            line = node.start_mark.line + 1
            raise GolaykitError(f"line {line}: the tag {_shared.quoted(node.tag, 60)} is not known")
        if isinstance(node, yaml.ScalarNode):
            return node.value if node.style else _scalar(node.value)
        if isinstance(node, yaml.SequenceNode):
            return [tree(item, depth + 1) for item in node.value]
        return without_repeats([(str(key.value), tree(v, depth + 1)) for key, v in node.value])

    try:
        documents = [tree(node, 0) for node in yaml.compose_all(text, yaml.SafeLoader)]
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", "")
        where = f" at line {mark.line + 1}" if mark else ""
        raise InvalidYamlError(
            f"it is not valid YAML{where}: {problem or 'it is damaged'}"
        ) from None
    except RecursionError:
        raise GolaykitError("the nesting is too deep") from None
    return documents[0] if len(documents) == 1 else documents


class InvalidYamlError(GolaykitError):
    """The text does not parse."""


def xml_tree(content: bytes | str) -> Any:
    """The root element. Elements of one name are a list, and attributes are like elements."""
    from xml.etree import ElementTree

    try:
        return _element(ElementTree.fromstring(content), 0)
    except ElementTree.ParseError as error:
        raise GolaykitError(f"it is not valid XML: {error}") from None


def _element(element: Element, depth: int) -> Any:
    _shared.refuse_above(MAX_DEPTH, depth, "the nesting")
    members: dict[str, list[Any]] = defaultdict(list)
    for key, text in element.attrib.items():
        members[key.rpartition("}")[2]].append(_scalar(text))
    for child in element:
        members[child.tag.rpartition("}")[2]].append(_element(child, depth + 1))
    texts = [element.text, *(child.tail for child in element)]
    if text := "\n".join(filter(None, texts)).strip():
        members["value"].append(_scalar(text))
    tree = {key: values[0] if len(values) == 1 else values for key, values in members.items()}
    return next(iter(tree.values())) if len(tree) == 1 else tree


def _scalar(text: str) -> Any:
    """A real number as that number, and anything else as its text."""
    number = None if _PACKED.fullmatch(text) else cells.number(text)
    return number if isinstance(number, int | float) else text
