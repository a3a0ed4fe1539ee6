//! What can be checked on one snapshot alone.

use super::definitions::{least_size, obeys_rule, step_rank};
use super::{Forest, Reading, representations};
use crate::analysis::Measure as M;
use crate::heap::event::OpKind;
use crate::heap::variants::Variant;

/// Half order, the rank rule and the size lemma. `last` is the operation that led here.
pub fn read(forest: &Forest, heap: Variant, last: Option<OpKind>) -> Vec<Reading> {
    let order = forest.top_down();
    let name = |x| forest.name(x);

    // Half order follows by induction once each node is no less than the one that it lost to.
    let mut lost_to = vec![None; forest.nodes.len()];
    for &x in &order {
        forest.ord[x].into_iter().for_each(|child| lost_to[child] = Some(x));
        forest.unord[x].into_iter().for_each(|child| lost_to[child] = lost_to[x]);
    }
    let key = |x: usize| forest.nodes[x].key;
    let disorder = order.iter().filter_map(|&x| {
        let above = lost_to[x].filter(|&above| key(x) < key(above))?;
        Some(format!(
            "{} (key {}) is in the ordered subtree of {} (key {}): a match chose the wrong winner, \
             or a key decrease made no cut",
            name(x),
            key(x),
            name(above),
            key(above)
        ))
    });

    let misranked = order.iter().rev().filter_map(|&x| misranked(forest, heap, x, last));
    let leaves = order.iter().filter(|&&x| forest.is_leaf(x) && forest.rank(Some(x)) != 0);
    let leaves = leaves.map(|&x| format!("the leaf {} has rank {}", name(x), forest.ranks[x]));
    let mut readings = vec![
        Reading::exceptions(M::HalfOrder, disorder),
        Reading::exceptions(M::RankRule, misranked),
        Reading::exceptions(M::RankLeaf, leaves),
    ];

    if heap.is_binomial() {
        let uneven = order.iter().filter(|&&x| forest.parent[x].is_some() && !forest.is_one_one(Some(x)));
        readings
            .push(Reading::exceptions(M::Imperfect, uneven.map(|&x| format!("{} is no 1,1-node", name(x)))));
    }
    if heap.matches_on_meld() {
        // A tournament has one half tree, and an eager queue one of each rank.
        let mut seen = std::collections::HashSet::new();
        let sort = |x: usize| (&forest.nodes[x].heap, heap.is_binomial().then(|| forest.rank(Some(x))));
        let extra = forest
            .roots()
            .filter(|&x| !seen.insert(sort(x)))
            .map(|x| format!("the root {} has a match still to play", name(x)));
        readings
            .push(Reading::exceptions(if heap.is_binomial() { M::RanksRepeated } else { M::OneTree }, extra));
    }
    if heap.is_tournament() {
        let lossy = forest.roots().filter(|&root| !representations::round_trips(forest, root));
        readings.push(Reading::exceptions(
            M::RoundTrip,
            lossy.map(|x| format!("the tournament of {} changes", name(x))),
        ));
    }

    // Every node with its ordered subtree is a half tree, whether or not it is a root now.
    let mut below = vec![0; forest.nodes.len()];
    let (mut shortfall, mut reached) = (None, None);
    for &x in order.iter().rev() {
        let size = 1 + forest.ord[x].map_or(0, |child| below[child]);
        below[x] = size + forest.unord[x].map_or(0, |child| below[child]);
        let rank = forest.rank(forest.ord[x]) + 1;
        shortfall = shortfall.max(Some(least_size(heap, rank) - size));
        reached = reached.max((rank >= 3 && size == least_size(heap, rank)).then_some(rank));
    }
    readings.extend(shortfall.map(|value| Reading::of(M::SizeLemma, value)));
    readings.extend(reached.map(|value| Reading::of(M::SizeReached, value)));
    readings
}

/// What is wrong with a node's rank, and the fault that usually causes it.
fn misranked(forest: &Forest, heap: Variant, x: usize, last: Option<OpKind>) -> Option<String> {
    let (ord, unord) = (forest.rank(forest.ord[x]), forest.rank(forest.unord[x]));
    if forest.parent[x].is_none() {
        let stated = i64::from(forest.nodes[x].rank?);
        let cause = match last {
            Some(OpKind::DeleteMin) => "a node that a disassembly makes a root needs a new rank",
            Some(OpKind::DecreaseKey) => {
                "the cut node needs a new rank, and so does a root that the repair reaches"
            }
            Some(OpKind::Delete) => {
                "a delete must repair ranks up to the root, and give each new root a new rank"
            }
            _ => "a new root has rank 0",
        };
        let due = ord + 1;
        return (stated != due)
            .then(|| format!("the root {} has rank {stated}, not {due}: {cause}", forest.name(x)));
    }
    let (rank, due) = (forest.ranks[x], step_rank(heap, ord, unord));
    if obeys_rule(heap, rank - ord, rank - unord) {
        return None;
    }
    let cause = match last {
        Some(OpKind::DecreaseKey | OpKind::Delete) if rank < due => {
            "the repair lowered it too far: is this the right type?"
        }
        Some(OpKind::DecreaseKey) => {
            "the repair must start at the cut node's old parent, follow the rank rule (not the height, \
             nor a counter) and go up until a rank stays"
        }
        Some(OpKind::Delete) => {
            "a delete must repair ranks as a key decrease does, and match only equal ranks"
        }
        _ => "roots of different rank were matched, or a root played with an out-of-date rank",
    };
    Some(format!(
        "{} has rank {rank}, but children of ranks {ord} and {unord} make it {due}: {cause}",
        forest.name(x)
    ))
}
