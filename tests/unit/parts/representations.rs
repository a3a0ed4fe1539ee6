//! The four representations of a tournament.

use rpcheck::internal::check::auditor::snapshot::{Snapshot, SnapshotNode};
use rpcheck::internal::check::auditor::tournament::representations::{Representation, Tree, round_trips};

/// `a` beat `b` fairly and then lost to `c`, which has the given rank after that unfair win.
fn tournament(rank: i32) -> Snapshot {
    let node = |item: &str, key: i32, rank, ord: Option<&str>| SnapshotNode {
        item: item.into(),
        heap: "main".into(),
        key: key.into(),
        rank,
        ord: ord.map(Into::into),
        unord: None,
        marked: None,
    };
    Snapshot::new(vec![
        node("a", 2, Some(rank - 1), Some("b")),
        node("b", 3, Some(0), None),
        node("c", 1, None, Some("a")),
    ])
    .unwrap()
}

#[test]
fn an_unfair_match_keeps_its_ranks_in_every_representation() {
    let labels = |representation| {
        Vec::from_iter(Tree::of(&tournament(0), 2, representation).0.iter().map(|p| (p.item, p.rank)))
    };
    assert_eq!(
        labels(Representation::Full),
        [(Some(2), 0), (Some(2), 0), (Some(0), 1), (Some(0), 0), (Some(1), 0)]
    );
    assert_eq!(
        labels(Representation::HalfEmpty),
        [(Some(2), 0), (None, 0), (Some(0), 1), (None, 0), (Some(1), 0)]
    );
    assert_eq!(labels(Representation::HeapOrdered), [(Some(2), 0), (Some(0), -1), (Some(1), 0)]);
    assert_eq!([0, 1, 2].map(|rank| round_trips(&tournament(rank), 2)), [true, true, false]);
}
