//! Testing a heap of your own: implement `Subject`, call `check`.
//!
//! `cargo run --example own_heap`

use std::collections::BTreeMap;

use rpcheck::Analysis;
use rpcheck::harness::{self, Node, Subject};

/// A slow and simple type-2 heap. With `REPAIRS` off it has a common fault: ranks never fall.
#[derive(Default)]
struct MyHeap<const REPAIRS: bool> {
    nodes: BTreeMap<usize, Node>,
    roots: Vec<usize>,
}

impl<const REPAIRS: bool> MyHeap<REPAIRS> {
    fn rank(&self, item: Option<usize>) -> i32 {
        item.map_or(-1, |item| self.nodes[&item].rank.unwrap_or_else(|| self.rank(self.nodes[&item].ord) + 1))
    }

    fn parent(&self, item: usize) -> Option<Node> {
        self.nodes.values().find(|node| [node.ord, node.unord].contains(&Some(item))).copied()
    }

    fn store(&mut self, node: Node) {
        self.nodes.insert(node.item, node);
    }

    fn make_root(&mut self, node: Node) {
        self.store(Node { rank: None, unord: None, ..node });
        self.roots.push(node.item);
    }
}

impl<const REPAIRS: bool> Subject for MyHeap<REPAIRS> {
    fn insert(&mut self, item: usize, key: i64) {
        self.make_root(Node { item, key, rank: None, ord: None, unord: None });
    }

    fn delete_min(&mut self) -> Option<usize> {
        let least = *self.roots.iter().min_by_key(|item| self.nodes[item].key)?;
        self.roots.retain(|&root| root != least);
        let mut next = self.nodes.remove(&least)?.ord;
        while let Some(node) = next.map(|item| self.nodes[&item]) {
            self.make_root(node);
            next = node.unord;
        }
        let mut waiting = BTreeMap::new();
        for root in std::mem::take(&mut self.roots) {
            let rank = self.rank(Some(root));
            let Some(rival) = waiting.remove(&rank) else {
                waiting.insert(rank, root);
                continue;
            };
            let mut pair = [self.nodes[&root], self.nodes[&rival]];
            pair.sort_by_key(|node| node.key);
            let [winner, loser] = pair;
            self.store(Node { rank: Some(rank), unord: winner.ord, ..loser });
            self.make_root(Node { ord: Some(loser.item), ..winner });
        }
        self.roots.extend(waiting.into_values());
        Some(least)
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        let node = Node { key, ..self.nodes[&item] };
        let Some(mut above) = self.parent(item) else { return self.store(node) };
        *(if above.ord == Some(item) { &mut above.ord } else { &mut above.unord }) = node.unord;
        self.store(above);
        self.make_root(node);
        while let Some(next) = self.parent(above.item).filter(|_| REPAIRS) {
            let (a, b) = (self.rank(above.ord), self.rank(above.unord));
            self.store(Node { rank: Some(a.max(b) + i32::from((a - b).abs() <= 1)), ..above });
            above = next;
        }
    }

    fn nodes(&self) -> Vec<Node> {
        self.nodes.values().copied().collect()
    }

    fn meld(&mut self, mut other: Self) -> Option<Self> {
        self.nodes.append(&mut other.nodes);
        self.roots.append(&mut other.roots);
        None
    }
}

fn main() -> Result<(), harness::Failure> {
    let analysis = Analysis::builtin("type2")?;
    harness::check::<MyHeap<true>>(&analysis, 0..5)?;
    println!("The right heap passes.");

    let failure = harness::check::<MyHeap<false>>(&analysis, 0..5).expect_err("the fault goes unnoticed");
    println!("The faulty one does not: {failure}");
    assert!(failure.claim == "rank.rule" && failure.trace.lines().count() < 20);
    assert!(harness::replay::<MyHeap<false>>(&analysis, &failure.trace).is_err());
    harness::replay::<MyHeap<true>>(&analysis, &failure.trace)
}

#[test]
fn the_harness_passes_the_right_heap_and_shrinks_the_fault() {
    main().unwrap();
}

#[test]
fn the_harness_passes_nothing_that_it_has_not_checked() {
    let analysis = Analysis::builtin("type2").unwrap();
    assert!(harness::check::<MyHeap<false>>(&analysis, []).is_err());
    assert!(harness::replay::<MyHeap<false>>(&analysis, "# no operations").is_err());
}

#[test]
fn the_harness_finds_the_analysis_that_fits_and_keeps_to_its_options() {
    let options = harness::Options::default().without("delete").unsigned_keys();
    assert_eq!(options.check::<MyHeap<true>>([1]).unwrap().name(), "type2");
    let failure = options.check::<MyHeap<false>>([1]).unwrap_err();
    assert!(!failure.trace.contains("delete ") && !failure.trace.contains(" -"), "{failure}");
    assert!(options.without("insert").check::<MyHeap<true>>([1]).is_err());
}
