//! The workloads. Each returns a checksum of the order in which items came out.

use std::collections::BTreeSet;
use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::keys::Key;
use crate::queues::{Heaps, Queue};

pub trait Workload {
    fn run_with<K: Key, Q: Queue<K>>(&self) -> u64;

    fn run<Q: Queue>(&self) -> u64 {
        self.run_with::<u64, Q>()
    }
}

fn add(checksum: u64, item: u32) -> u64 {
    checksum.wrapping_mul(1_000_003).wrapping_add(item.into())
}

/// A key that ends in its item's number, so that no two are equal.
fn distinct(key: u64, item: u32) -> u64 {
    key << 25 | u64::from(item)
}

/// A key that looks random.
pub fn key_of(item: u32) -> u64 {
    distinct(Pcg64Mcg::seed_from_u64(item.into()).random::<u32>().into(), item)
}

/// Inserts, then key decreases with a delete-min after every so many, until the heap is empty.
pub struct Script {
    keys: Vec<u64>,
    decreases: Vec<(u32, u64)>,
    per_pop: usize,
}

impl Script {
    pub fn sort(items: u32) -> Self {
        Self { keys: (0..items).map(key_of).collect(), decreases: Vec::new(), per_pop: 0 }
    }

    /// Each decrease takes a random item's key down by a random amount, of at most a sixteenth of the first
    /// range, or else `to_least`: just below all others.
    pub fn decreases(items: u32, per_pop: usize, to_least: bool) -> Self {
        let keys = Vec::from_iter((0..items).map(|item| key_of(item) + (1 << 62)));
        let (mut random, mut now, mut live) =
            (Pcg64Mcg::seed_from_u64(1), keys.clone(), Vec::from_iter(0..items));
        let (mut places, mut order, mut decreases) =
            (live.clone(), BTreeSet::from_iter(keys.iter().copied()), Vec::new());
        while !live.is_empty() {
            for _ in 0..per_pop {
                let item = live[random.random_range(0..live.len())];
                let key = &mut now[item as usize];
                let least = *order.first().unwrap() >> 25;
                order.remove(key);
                *key = if to_least {
                    distinct(least - 1, item)
                } else {
                    *key - distinct(random.random_range(1..1 << 28), 0)
                };
                order.insert(*key);
                decreases.push((item, *key));
            }
            let place = places[(order.pop_first().unwrap() % (1 << 25)) as usize];
            places[live[live.len() - 1] as usize] = place;
            live.swap_remove(place as usize);
        }
        Self { keys, decreases, per_pop }
    }
}

impl Workload for Script {
    fn run_with<K: Key, Q: Queue<K>>(&self) -> u64 {
        let mut queue = Q::new(self.keys.len(), self.per_pop > 0);
        (0..).zip(&self.keys).for_each(|(item, &key)| queue.push(item, K::of(key)));
        (0..self.keys.len()).fold(0, |checksum, round| {
            self.decreases[round * self.per_pop..][..self.per_pop]
                .iter()
                .for_each(|&(item, key)| queue.decrease(item, K::of(key)));
            add(checksum, queue.pop().unwrap())
        })
    }
}

/// Dijkstra's algorithm from node 1.
pub struct Graph {
    /// By node, where its arcs start.
    starts: Vec<u32>,
    arcs: Vec<(u32, u32)>,
}

impl Graph {
    fn new(mut arcs: Vec<[u32; 3]>) -> Self {
        arcs.sort_unstable();
        let nodes = arcs.iter().map(|arc| arc[0].max(arc[1])).max().unwrap_or(1);
        let starts = (0..nodes + 2).map(|node| arcs.partition_point(|arc| arc[0] < node) as u32).collect();
        Self { starts, arcs: arcs.iter().map(|arc| (arc[1], arc[2])).collect() }
    }

    /// A square grid with weights from 1 to 1,000.
    pub fn grid(side: u32) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(1);
        let right = (1..=side * side).filter(|node| node % side != 0).map(|node| (node, node + 1));
        let edges = right.chain((1..=side * (side - 1)).map(|node| (node, node + side)));
        Self::new(
            edges
                .flat_map(|(a, b)| [(a, b), (b, a)])
                .map(|(a, b)| [a, b, random.random_range(1..=1000)])
                .collect(),
        )
    }

    pub fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).expect("RPCHECK_GRAPH names a plain .gr file");
        let arc = |line: &str| {
            Vec::from_iter(line.split_whitespace().map(|word| word.parse().unwrap())).try_into().unwrap()
        };
        Self::new(text.lines().filter_map(|line| line.strip_prefix("a ")).map(arc).collect())
    }
}

impl Workload for Graph {
    fn run_with<K: Key, Q: Queue<K>>(&self) -> u64 {
        let (mut queue, mut distances, mut checksum) =
            (Q::new(self.starts.len(), true), vec![u64::MAX; self.starts.len()], 0);
        distances[1] = 0;
        queue.push(1, K::of(distinct(0, 1)));
        while let Some(node) = queue.pop() {
            checksum = add(checksum, node);
            let (here, node) = (distances[node as usize], node as usize);
            for &(next, weight) in &self.arcs[self.starts[node] as usize..self.starts[node + 1] as usize] {
                let (old, new) = (distances[next as usize], here + u64::from(weight));
                if new < old {
                    distances[next as usize] = new;
                    if old == u64::MAX {
                        queue.push(next, K::of(distinct(new, next)))
                    } else {
                        queue.decrease(next, K::of(distinct(new, next)))
                    }
                }
            }
        }
        checksum
    }
}

/// 2^15 heaps of four items, melded in pairs down to one, with a delete-min after each meld.
pub fn melds<H: Heaps>() -> u64 {
    const HEAPS: usize = 1 << 15;
    let (mut heaps, mut checksum) = (H::default(), 0);
    for heap in 0..HEAPS {
        heaps.make();
        (4 * heap as u32..).take(4).for_each(|item| heaps.push(heap, item, key_of(item)));
    }
    for gap in (0..HEAPS.ilog2()).map(|level| 1 << level) {
        for heap in (0..HEAPS).step_by(2 * gap) {
            heaps.meld(heap, heap + gap);
            checksum = add(checksum, heaps.pop(heap).unwrap());
        }
    }
    checksum
}
