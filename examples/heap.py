#!/usr/bin/env python3
"""A type-2 rank-pairing heap that prints a snapshot after each operation of a trace.

    rpcheck audit --run python3 examples/heap.py

With --rule I,J it follows the rank rule with those two numbers. With --fault, the rank repair starts at the cut node
instead of its parent.
"""

from __future__ import annotations

import json
import os
import sys
from dataclasses import dataclass

FAULT: bool = "--fault" in sys.argv
RULE: str = sys.argv[sys.argv.index("--rule") + 1] if "--rule" in sys.argv else "2,2"
ORD_DIFF: int = int(RULE.split(",")[0])
UNORD_DIFF: int = int(RULE.split(",")[-1])


@dataclass(eq=False)
class Node:
    item: str
    heap: str
    key: float
    rank: int = 0
    ord: Node | None = None
    unord: Node | None = None
    parent: Node | None = None


nodes: dict[str, Node] = {}
roots: dict[str, list[Node]] = {"main": []}


def rank(node: Node | None) -> int:
    return -1 if node is None else node.rank


def make_root(node: Node) -> None:
    node.parent, node.unord, node.rank = None, None, rank(node.ord) + 1
    roots[node.heap].append(node)


def cut(node: Node) -> None:
    parent, heir = node.parent, node.unord
    if parent is None:
        return
    if parent.ord is node:
        parent.ord = heir
    else:
        parent.unord = heir
    if heir is not None:
        heir.parent = parent
    make_root(node)
    at = node if FAULT else parent
    while at.parent is not None:
        ordered, unordered = rank(at.ord), rank(at.unord)
        are_close = unordered - ordered < ORD_DIFF and ordered - unordered < UNORD_DIFF
        due = max(ordered, unordered) + are_close
        if due == at.rank:
            return
        at.rank, at = due, at.parent
    at.rank = rank(at.ord) + 1


def delete_root(root: Node) -> None:
    del nodes[root.item]
    roots[root.heap].remove(root)
    below = root.ord
    while below is not None:
        node, below = below, below.unord
        make_root(node)
    trees, roots[root.heap] = roots[root.heap], []
    waiting: dict[int, Node] = {}
    for tree in trees:
        rival = waiting.pop(tree.rank, None)
        if rival is None:
            waiting[tree.rank] = tree
            continue
        winner, loser = (tree, rival) if tree.key < rival.key else (rival, tree)
        loser.unord, loser.parent, winner.ord = winner.ord, winner, loser
        if loser.unord is not None:
            loser.unord.parent = loser
        make_root(winner)
    roots[root.heap].extend(waiting.values())


def number(word: str) -> float:
    return int(word) if word.lstrip("+-").isdigit() else float(word)


def run(op: str, args: list[str]) -> dict[str, object] | None:
    """Carries out an operation and returns its row, without the nodes."""
    node: Node | None
    if op in ("match", "tie"):  # No operations: this heap chooses its own pairs and breaks its own ties.
        return None
    if op == "make-heap":
        roots[args[0]] = []
        return {"op": op, "heap": args[0]}
    if op == "meld":
        for node in nodes.values():
            node.heap = args[0] if node.heap == args[1] else node.heap
        roots[args[0]] += roots.pop(args[1])
        return {"op": op, "heap": args[0], "other": args[1]}
    if op == "insert":
        node = nodes[args[0]] = Node(args[0], (args[2:] or ["main"])[0], number(args[1]))
        make_root(node)
    elif op in ("find-min", "delete-min"):
        heap = (args or ["main"])[0]
        node = min(roots[heap], key=lambda root: root.key, default=None)
        if node is None:
            return {"op": op, "heap": heap, "item": None}
    else:
        # On a trace of your own, another tie-break may have deleted the item already.
        node = nodes.get(args[0])
        if node is None:
            return None
        if op == "decrease-key":
            node.key = number(args[1])
        cut(node)
    if op in ("delete-min", "delete"):
        delete_root(node)
    return {"op": op, "heap": node.heap, "item": node.item, "key": node.key}


def describe(node: Node) -> dict[str, object]:
    children = {"ord": node.ord and node.ord.item, "unord": node.unord and node.unord.item}
    return {"item": node.item, "heap": node.heap, "key": node.key, "rank": node.rank, **children}


def main() -> None:
    for line in sys.stdin:
        words = line.split("#")[0].split()
        row = run(words[0], words[1:]) if words else None
        if row is not None:
            print(json.dumps({**row, "nodes": [describe(node) for node in nodes.values()]}))


if __name__ == "__main__":
    try:
        main()
    except BrokenPipeError:  # The audit stops reading at the first broken claim.
        os._exit(0)
