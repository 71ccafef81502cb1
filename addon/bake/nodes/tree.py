"""Node trees written as expressions."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import bpy

from ..owned import TAG, owned

COLUMN, ROW = 200, 190  # the room that a node gets in the editor


class Wire:
    """An output of a node. Arithmetic on it adds Math nodes, and `wire["Name"]` is its sibling."""

    def __init__(self, tree: "Tree", socket: Any) -> None:
        self.tree, self.socket = tree, socket

    def __getitem__(self, name: str) -> "Wire":
        return Wire(self.tree, _socket(self.socket.node.outputs, name))

    def __add__(self, other: Any) -> "Wire":
        return self.tree.math("ADD", self, other)

    def __sub__(self, other: Any) -> "Wire":
        return self.tree.math("SUBTRACT", self, other)

    def __rsub__(self, other: Any) -> "Wire":
        return self.tree.math("SUBTRACT", other, self)

    def __mul__(self, other: Any) -> "Wire":
        return self.tree.math("MULTIPLY", self, other)

    def __truediv__(self, other: Any) -> "Wire":
        return self.tree.math("DIVIDE", self, other)

    def __rtruediv__(self, other: Any) -> "Wire":
        return self.tree.math("DIVIDE", other, self)

    def __pow__(self, other: Any) -> "Wire":
        return self.tree.math("POWER", self, other)

    def __gt__(self, other: Any) -> "Wire":
        return self.tree.math("GREATER_THAN", self, other)

    def __lt__(self, other: Any) -> "Wire":
        return self.tree.math("LESS_THAN", self, other)

    __radd__, __rmul__ = __add__, __mul__


class Tree:
    def __init__(self, tree: Any) -> None:
        self.tree = tree
        self._inputs: Any = None

    def node(self, kind: str, inputs: dict[Any, Any] | None = None, **properties: Any) -> Any:
        """Inputs go by name, or by their place among those that the node shows."""
        node = self.tree.nodes.new(kind)
        for name, value in properties.items():
            setattr(node, name, value)
        for name, value in (inputs or {}).items():
            if isinstance(value, Wire):
                self.tree.links.new(value.socket, _socket(node.inputs, name))
            else:
                _socket(node.inputs, name).default_value = value
        return node

    def add(self, kind: str, inputs: dict[Any, Any] | None = None, **properties: Any) -> Wire:
        """As `node`; returns its first output."""
        return Wire(self, _socket(self.node(kind, inputs, **properties).outputs, 0))

    def math(self, operation: str, *values: Any) -> Wire:
        return self.add("ShaderNodeMath", dict(enumerate(values)), operation=operation)

    def vector(self, operation: str, *values: Any) -> Wire:
        return self.add("ShaderNodeVectorMath", dict(enumerate(values)), operation=operation)

    def clamp(self, value: Wire, low: Any = 0.0, high: Any = 1.0) -> Wire:
        return self.math("MINIMUM", self.math("MAXIMUM", value, low), high)

    def mix(self, first: Any, second: Any, share: Wire) -> Wire:
        return self.add("ShaderNodeMix", {0: share, 1: first, 2: second}, data_type="FLOAT")

    def mix_colors(self, first: Any, second: Any, share: Wire) -> Wire:
        return self.add("ShaderNodeMix", {0: share, 1: first, 2: second}, data_type="RGBA")

    def input(self, name: str, kind: str = "Float", default: Any = None, tip: str = "") -> Wire:
        """A new input of the group."""
        socket = self.tree.interface.new_socket(
            name, description=tip, socket_type=f"NodeSocket{kind}"
        )
        if default is not None:
            socket.default_value = default
        self._inputs = self._inputs or self.node("NodeGroupInput")
        return Wire(self, self._inputs.outputs[name])

    def finish(self, **outputs: tuple[str, Wire]) -> None:
        """Give the group these outputs, each with its kind."""
        for name, (kind, _) in outputs.items():
            self.tree.interface.new_socket(name, in_out="OUTPUT", socket_type=f"NodeSocket{kind}")
        self.node("NodeGroupOutput", {name: wire for name, (_, wire) in outputs.items()})
        self.arrange()

    def arrange(self) -> None:
        """Each node stands left of all that it feeds."""
        columns = dict.fromkeys(self.tree.nodes, 0)
        for link in reversed(self.tree.links):  # they were made from the inputs onwards
            columns[link.from_node] = max(columns[link.from_node], columns[link.to_node] + 1)
        rows = Counter[int]()
        for node, column in columns.items():
            node.location = -COLUMN * column, -ROW * rows[column]
            rows[column] += 1


def new_group(name: str, kind: str) -> Tree:
    """`kind` is "Shader", "Geometry" or "Compositor"."""
    return Tree(owned(bpy.data.node_groups.new(name, f"{kind}NodeTree"), name))


def shared_group(name: str, kind: str, build: Callable[[Tree], None]) -> Any:
    """The file's node group of this name, built if it has none."""
    for group in bpy.data.node_groups:
        if group.get(TAG) == name and not group.library:
            return group
    tree = new_group(name, kind)
    build(tree)
    return tree.tree


def _socket(sockets: Any, key: str | int) -> Any:
    shown = [socket for socket in sockets if socket.enabled]
    return shown[key] if isinstance(key, int) else next(s for s in shown if s.name == key)
