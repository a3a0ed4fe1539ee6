//! Plain use: Dijkstra's algorithm with key decrease.
//!
//! `cargo run --example dijkstra`

use rpcheck::{HeapError, RpHeap};

/// Distances from node 0. `arcs[u]` lists the heads and weights of the arcs that leave `u`.
fn distances(arcs: &[Vec<(usize, u64)>]) -> Result<Vec<Option<u64>>, HeapError> {
    let mut heap = RpHeap::new();
    let mut handles = vec![None; arcs.len()];
    let mut settled = vec![None; arcs.len()];
    handles[0] = Some(heap.push(0, 0));
    while let Some((distance, node)) = heap.pop() {
        settled[node] = Some(distance);
        for &(next, weight) in &arcs[node] {
            let through = distance + weight;
            match handles[next] {
                None => handles[next] = Some(heap.push(through, next)),
                // A settled node's handle is stale, so `get` gives nothing for it.
                Some(handle) if heap.get(handle).is_some_and(|(&key, _)| through < key) => {
                    heap.decrease_key(handle, through)?;
                }
                Some(_) => {}
            }
        }
    }
    Ok(settled)
}

fn main() -> Result<(), HeapError> {
    let arcs = [vec![(1, 7), (2, 2)], vec![(3, 1)], vec![(1, 3), (3, 9)], vec![(0, 4)], vec![]];
    let found = distances(&arcs)?;
    println!("{found:?}");
    assert_eq!(found, [Some(0), Some(5), Some(2), Some(6), None]);
    Ok(())
}
