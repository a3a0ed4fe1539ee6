#!/usr/bin/env python3
"""A Fibonacci heap with an adapter that shows its nodes on request, each with its parent.

    rpcheck audit --run python3 examples/fibonacci.py

With --fault, a cut never cascades. The results stay right, and the audit shows what that costs.
"""

from __future__ import annotations

import json
import sys
from dataclasses import dataclass, field

FAULT: bool = "--fault" in sys.argv


@dataclass(eq=False)
class Node:
    item: str
    key: int
    marked: bool = False
    parent: Node | None = None
    children: list[Node] = field(default_factory=list)


class Heap:
    comparisons: int = 0  # Of all heaps together.

    def __init__(self, name: str) -> None:
        self.name = name
        self.roots: list[Node] = []
        self.least: Node | None = None

    @staticmethod
    def is_less(node: Node, other: Node) -> bool:
        Heap.comparisons += 1
        return node.key < other.key

    def add_root(self, node: Node) -> None:
        node.parent = None
        self.roots.append(node)
        if self.least is None or self.is_less(node, self.least):
            self.least = node

    def cut(self, node: Node) -> None:
        """Makes a node a root, and so each marked ancestor. The first unmarked one gets a mark."""
        while (parent := node.parent) is not None:
            parent.children.remove(node)
            self.add_root(node)
            if FAULT or not parent.marked:
                parent.marked = True
                return
            node = parent

    def decrease_key(self, node: Node, key: int) -> None:
        node.key = key
        if node.parent is not None:
            if self.is_less(node, node.parent):
                self.cut(node)
        elif self.least is not None and self.is_less(node, self.least):
            self.least = node

    def delete(self, node: Node) -> None:
        self.cut(node)
        by_rank: dict[int, Node] = {}
        for tree in self.roots + node.children:
            if tree is node:
                continue
            while (rival := by_rank.pop(len(tree.children), None)) is not None:
                tree, loser = (rival, tree) if self.is_less(rival, tree) else (tree, rival)
                tree.children.append(loser)
                loser.parent, loser.marked = tree, False
            by_rank[len(tree.children)] = tree
        self.roots, self.least = [], None
        for tree in by_rank.values():
            self.add_root(tree)


# The adapter. All above is the heap.
heaps: dict[str, Heap] = {"main": Heap("main")}
items: dict[str, tuple[Node, Heap]] = {}  # Each node, with the heap that it was inserted in.
melded_into: dict[Heap, Heap] = {}  # Not by name, as a name is free again after a meld.


def snapshot() -> list[dict[str, object]]:
    """Every node that can be reached from a root. A tree can be as deep as n, so this does not recurse."""
    shown: list[dict[str, object]] = []
    for name, heap in heaps.items():
        waiting = list(heap.roots)
        while waiting:
            node = waiting.pop()
            waiting += node.children
            shown.append({"item": node.item, "heap": name, "key": node.key, "rank": len(node.children),
                          "marked": node.marked, "parent": node.parent and node.parent.item})
    return shown


def run(op: str, args: list[str]) -> dict[str, object]:
    """Carries out a line, and returns the fields of its row."""
    node: Node | None
    if op == "snapshot":
        return {"nodes": snapshot()}
    if op == "make-heap":
        heaps[args[0]] = Heap(args[0])
        return {"heap": args[0]}
    if op == "meld":
        heap, other = heaps[args[0]], heaps.pop(args[1])
        for root in other.roots:
            heap.add_root(root)
        melded_into[other] = heap
        return {"heap": heap.name, "other": other.name}
    if op == "insert":
        node, heap = items[args[0]] = Node(args[0], int(args[1])), heaps[(args[2:] or ["main"])[0]]
        heap.add_root(node)
    elif op in ("find-min", "delete-min"):
        heap = heaps[(args or ["main"])[0]]
        node = heap.least
    else:
        node, heap = items[args[0]]
        while heap in melded_into:
            heap = melded_into[heap]
    if node is None:
        return {"heap": heap.name, "item": None}
    if op == "decrease-key":
        heap.decrease_key(node, int(args[1]))
    elif op in ("delete-min", "delete"):
        heap.delete(node)
        del items[node.item]
    return {"heap": heap.name, "item": node.item, "key": node.key}


if __name__ == "__main__":
    for line in sys.stdin:
        op, *args = line.split()
        print(json.dumps({"op": op, **run(op, args), "comparisons": Heap.comparisons}))
