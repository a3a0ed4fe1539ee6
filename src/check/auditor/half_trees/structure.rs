//! What can be checked on one snapshot of half trees alone.

use crate::accountant::claims::shared::RANK_RULE;
use crate::accountant::steps::half_trees::RANK_LEAF;
use crate::check::auditor::common::{read_order, read_sizes};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::auditor::specification::Specification;
use crate::heap::event::OpKind;

/// Half order, the rank rule and the size lemma. `last` is the operation that led here.
pub fn read(snapshot: &Snapshot, rules: &dyn Specification, last: OpKind) -> Vec<Reading> {
    let top_down = snapshot.top_down();
    // A wrong rank makes those above it wrong too, so the lowest is the one to name.
    let misranked = top_down.iter().rev().filter_map(|&x| match snapshot.parent[x] {
        None => misranked_root(snapshot, x, last),
        Some(_) => misranked_child(snapshot, rules, x, last),
    });
    let leaves = top_down.iter().filter(|&&x| snapshot.is_leaf(x) && snapshot.rank(Some(x)) != 0);
    let leaves = leaves.map(|&x| format!("the leaf {} has rank {}", snapshot.name(x), snapshot.ranks[x]));

    let mut readings = vec![
        read_order(snapshot, last),
        Reading::exceptions(RANK_RULE, misranked),
        Reading::exceptions(RANK_LEAF, leaves),
    ];
    readings.extend(rules.own_structure(snapshot));
    readings.extend(read_sizes(
        snapshot,
        |x| snapshot.rank(snapshot.ord[x]) + 1,
        |rank| rules.least_size(rank),
    ));
    readings
}

/// What is wrong with the rank that a root states, and the fault that usually causes it.
fn misranked_root(snapshot: &Snapshot, x: usize, last: OpKind) -> Option<String> {
    let stated = i64::from(snapshot.nodes[x].rank?);
    let due = snapshot.rank(snapshot.ord[x]) + 1;
    let cause = match last {
        OpKind::DeleteMin => "a node that a disassembly makes a root needs a new rank",
        OpKind::DecreaseKey => "the cut node needs a new rank, and so does a root that the repair reaches",
        OpKind::Delete => "a delete must repair ranks up to the root, and give each new root a new rank",
        _ => "a new root has rank 0",
    };
    (stated != due).then(|| format!("the root {} has rank {stated}, not {due}: {cause}", snapshot.name(x)))
}

/// Says how the rank of a non-root breaks the rank rule, if it does.
fn misranked_child(snapshot: &Snapshot, rules: &dyn Specification, x: usize, last: OpKind) -> Option<String> {
    if rules.is_unranked(snapshot.ranks[x]) {
        let below = snapshot.unord[x].filter(|&below| !rules.is_unranked(snapshot.ranks[below]))?;
        return Some(format!(
            "{} has rank -1, but lies above {}: the loser of an unfair match joins the bottom of the path",
            snapshot.name(x),
            snapshot.name(below)
        ));
    }
    if rules.allows_differences(snapshot.ord_diff(x), snapshot.unord_diff(x)) {
        return None;
    }
    let ord = snapshot.rank(snapshot.ord[x]);
    let unord = snapshot.rank(snapshot.unord[x]);
    let rank = snapshot.ranks[x];
    let due = rules.due_rank(ord, unord);
    let cause = match last {
        OpKind::DecreaseKey | OpKind::Delete if rank < due => {
            "perhaps the rank is kept as a counter, and not worked out from both children"
        }
        OpKind::DecreaseKey => {
            "the repair must start at the cut node's old parent, follow the rank rule (not the height, \
             nor a counter) and go up until a rank stays"
        }
        OpKind::Delete => "a delete must repair ranks as a key decrease does, and match only equal ranks",
        _ => "perhaps roots of different rank were matched, or a root played with an out-of-date rank",
    };
    Some(format!(
        "{} has rank {rank}, but children of ranks {ord} and {unord} make it {due}: {cause}",
        snapshot.name(x)
    ))
}
