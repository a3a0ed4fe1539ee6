#!/usr/bin/env python3
"""A two-pass pairing heap that reports its own cost and potential, for an analysis file with `heap = "own"`.

    rpcheck audit -a examples/starter/bounds.toml --without meld,delete --run python3 examples/pairing.py

The cost of an operation is its number of links. The potential is the sum of lg(size) over all nodes, where a node's
size counts its own subtree and those of its older siblings.
"""

from __future__ import annotations

import json
import math
import sys


class Node:
    def __init__(self, item: str, key: int) -> None:
        self.item = item
        self.key = key
        self.parent: Node | None = None
        self.children: dict[Node, None] = {}  # An ordered set, the oldest child first.


class Heap:
    def __init__(self) -> None:
        self.root: Node | None = None
        self.links = 0

    def link(self, one: Node, other: Node) -> Node:
        self.links += 1
        winner, loser = (other, one) if other.key < one.key else (one, other)
        winner.children[loser] = None
        loser.parent = winner
        return winner

    def add_tree(self, tree: Node) -> None:
        tree.parent = None
        self.root = tree if self.root is None else self.link(self.root, tree)

    def decrease_key(self, node: Node, key: int) -> None:
        node.key = key
        if node.parent is not None:
            del node.parent.children[node]
            self.add_tree(node)

    def delete_min(self) -> None:
        trees = list(self.root.children) if self.root else []
        self.root = None
        winners: list[Node] = []
        while trees:
            newest = trees.pop()
            winners.append(self.link(newest, trees.pop()) if trees else newest)
        for winner in reversed(winners):
            self.add_tree(winner)

    def potential(self) -> float:
        if self.root is None:
            return 0
        top_down = [self.root]
        for node in top_down:
            top_down += node.children
        subtree_sizes: dict[Node, int] = {}
        total = math.log2(len(top_down))
        for node in reversed(top_down):
            size = 0
            for child in node.children:
                size += subtree_sizes[child]
                total += math.log2(size)
            subtree_sizes[node] = size + 1
        return total


# The adapter. All above is the heap.
heap = Heap()
nodes: dict[str, Node] = {}


def run(op: str, args: list[str]) -> dict[str, object]:
    """Carries out a line, and returns the fields of its row."""
    if op == "snapshot":
        return {"potential": heap.potential()}
    heap.links = 0
    node = heap.root
    if op == "insert":
        node = nodes[args[0]] = Node(args[0], int(args[1]))
        heap.add_tree(node)
    elif op == "decrease-key":
        node = nodes[args[0]]
        heap.decrease_key(node, int(args[1]))
    elif op == "delete-min":
        heap.delete_min()
    elif op != "find-min":
        sys.exit(f"this heap has no {op}")
    return {"item": node and node.item, "key": node and node.key, "cost": heap.links}


if __name__ == "__main__":
    for line in sys.stdin:
        op, *args = line.split()
        print(json.dumps({"op": op, **run(op, args)}))
