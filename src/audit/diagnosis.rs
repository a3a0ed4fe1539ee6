//! The plainest fact about an operation that went wrong. One lost node breaks many rules, and their messages
//! point away from it.

use std::collections::{HashMap, HashSet};

use crate::check::auditor::snapshot::{Snapshot, SnapshotNode};
use crate::trace::{Name, Op};

/// The nodes after an operation, which need not form trees.
struct NodesAfter<'a> {
    nodes: HashMap<&'a Name, &'a SnapshotNode>,
    /// The nodes that are reached from some node's `ord`, and so have lost to a node.
    losers: HashSet<&'a Name>,
}

impl<'a> NodesAfter<'a> {
    fn new(nodes: &'a [SnapshotNode]) -> Self {
        let by_item = HashMap::from_iter(nodes.iter().map(|node| (&node.item, node)));
        let mut losers = HashSet::new();
        for node in nodes {
            let mut next = node.ord.as_ref();
            while let Some(item) = next.filter(|&item| losers.insert(item)) {
                next = by_item.get(item).and_then(|loser| loser.unord.as_ref());
            }
        }
        Self { nodes: by_item, losers }
    }
}

/// What an operation did to a node that it should have left alone, if it lost one, kept one or let one come loose.
/// `item` is the one that it acted on or returned.
pub fn plainest_fact(
    before: &Snapshot,
    op: &Op,
    item: Option<&Name>,
    after: &[SnapshotNode],
) -> Option<String> {
    let after = NodesAfter::new(after);
    let item_of = |x: usize| &before.nodes[x].item;
    let is_shown = |x: usize| after.nodes.contains_key(item_of(x));
    let node = item.and_then(|item| before.index.get(item).copied());
    let deleted = node.filter(|_| matches!(op, Op::DeleteMin { .. } | Op::Delete { .. }));
    // From the top, as what hangs below a lost node is lost with it.
    let lost = before.top_down().into_iter().find(|&x| Some(x) != deleted && !is_shown(x));

    if let Some(kept) = deleted.filter(|&x| is_shown(x)) {
        let kept = before.name(kept);
        return Some(match (lost, op) {
            (Some(gone), Op::Delete { .. }) => format!(
                "{kept} is still there, and {} is gone instead. If the delete is a key decrease and a delete-min, \
                 perhaps a key decrease does not update the minimum, or the new key is not below all others",
                before.name(gone)
            ),
            _ => format!("{kept} is still there"),
        });
    }

    let lost_to = before.lost_to();
    let is_cut = matches!(op, Op::DecreaseKey { .. } | Op::Delete { .. });
    // A cascade may cut each ancestor too.
    let path = HashSet::<usize>::from_iter(std::iter::successors(node.filter(|_| is_cut), |&x| lost_to[x]));
    for cut in std::iter::successors(node.filter(|_| is_cut), |&x| lost_to[x]) {
        let Some(parent) = lost_to[cut] else { break };
        let mut siblings = before.beaten_by(parent).filter(|sibling| !path.contains(sibling));
        if let Some(loose) = siblings.find(|&x| !is_shown(x) || !after.losers.contains(item_of(x))) {
            let fate = if is_shown(loose) { "no longer hangs below any node" } else { "is lost" };
            return Some(format!(
                "{} {fate}. It was a child of {}, beside {}, so perhaps a cut drops the node's siblings",
                before.name(loose),
                before.name(parent),
                before.name(cut)
            ));
        }
    }

    let lost = lost?;
    Some(match deleted.filter(|&root| lost_to[lost] == Some(root)) {
        Some(root) => format!(
            "{} is lost. It was a child of the deleted node {}, so perhaps it never joined the roots",
            before.name(lost),
            before.name(root)
        ),
        None => format!("{} is lost", before.name(lost)),
    })
}
