//! The page's words for heaps of half trees.

use super::{Moment, TagWord, allowed, flag};
use crate::accountant::node_tags::Labels;
use crate::accountant::phases::PhaseKind;
use crate::accountant::potential::Test;
use crate::accountant::shape::{Kind, Shape};
use crate::cli::view::board::Paint;

/// The same for the one-tree heap.
pub const ONE_TREE: &str = "In a half tree a solid edge goes to the ordered child, and a dashed one to the unordered \
    child. A node of rank -1 has lost an unfair match, and counts as a missing child. A child's rank difference is its \
    parent's rank less its own. Any other non-root is an i,j-node if its children have rank differences i and j, in \
    either order, and its slack is i + j - 2.";

const COLORS: [TagWord; 3] = [
    TagWord {
        name: "green",
        paint: Some(Paint::Green),
        definition: "a non-root that is a leaf, or a 1,1-node whose children are both 1,1-nodes",
    },
    TagWord {
        name: "yellow",
        paint: Some(Paint::Yellow),
        definition: "a root whose child is a 1,1-node or is missing, or a 0,1-node whose child of rank \
                     difference 0 is a 1,1-node",
    },
    TagWord { name: "red", paint: Some(Paint::Red), definition: "a node that is neither green nor yellow" },
];

const STATUSES: [TagWord; 2] = [
    TagWord {
        name: "good",
        paint: Some(Paint::Green),
        definition: "a root, or a node whose ordered child has rank difference 0 or 1",
    },
    TagWord {
        name: "bad",
        paint: Some(Paint::Red),
        definition: "a non-root whose ordered child, present or missing, has rank difference 2 or more",
    },
];

const FRESH: TagWord = TagWord {
    name: "fresh",
    paint: None,
    definition: "a root of positive rank that the running deletion has made and not yet matched; any other \
                 root is stale",
};

/// Rank differences, of which 3 stands for all higher ones too.
fn differences(values: &[u8]) -> String {
    let open_from = (0..=3).rev().take_while(|value| values.contains(value)).last();
    let single = values.iter().filter(|&&value| open_from.is_none_or(|from| value < from));
    let words = single.map(u8::to_string).chain(open_from.map(|from| format!("{from} or more")));
    format!("has rank difference {}", Vec::from_iter(words).join(" or "))
}

fn kinds(values: &[u8]) -> String {
    let named = [
        (Kind::OneOne, "a 1,1-node"),
        (Kind::Other, "a node other than a 1,1-node"),
        (Kind::Missing, "missing"),
    ];
    let words = named.iter().filter(|(kind, _)| values.contains(&(*kind as u8))).map(|(_, words)| *words);
    format!("is {}", Vec::from_iter(words).join(" or "))
}

/// What a condition asks of one child, given the fields of its rank difference and its kind.
fn child_clause(tests: &[Test], child: &str, difference: &str, kind: &str) -> Option<String> {
    let asked =
        [allowed(tests, difference).map(|v| differences(&v)), allowed(tests, kind).map(|v| kinds(&v))];
    let asked = Vec::from_iter(asked.into_iter().flatten());
    (!asked.is_empty()).then(|| format!(" whose {child} child {}", asked.join(" and ")))
}

pub(super) const TREES: &str = "In a half tree a solid edge goes to the ordered child, and a dashed one to the unordered child. A child's \
    rank difference is its parent's rank less its own, and a missing child has rank -1. An i,j-node is a \
    non-root whose children have rank differences i and j, in either order.";

pub(super) fn tags(labels: Labels) -> Vec<TagWord> {
    let mut tags = match labels {
        Labels::Colors => Vec::from(COLORS),
        Labels::Statuses => Vec::from(STATUSES),
        Labels::Marks | Labels::None => Vec::new(),
    };
    tags.push(FRESH);
    tags
}

pub(super) fn paint(labels: Labels, shape: u8) -> Paint {
    let (color, status) = (Shape(shape).color(), Shape(shape).status());
    Paint::of(labels.of(color, status), labels.is_costly(color, status))
}

pub(super) fn condition(tests: &[Test]) -> String {
    // Only a non-root has an unordered child's rank difference.
    let is_root = flag(tests, "root").or(allowed(tests, "unord_diff").map(|_| false));
    let noun = match (is_root, flag(tests, "fresh")) {
        (Some(false), Some(true)) => "a fresh non-root",
        (Some(false), _) => "a non-root",
        (_, Some(true)) => "a fresh root",
        (Some(true), Some(false)) => "a stale root",
        (Some(true), None) => "a root",
        (None, Some(false)) => "a non-root or stale root",
        (None, None) => "a node",
    };
    let clauses = [
        child_clause(tests, "ordered", "ord_diff", "ord"),
        child_clause(tests, "unordered", "unord_diff", "unord"),
    ];
    format!("{noun}{}", Vec::from_iter(clauses.into_iter().flatten()).join(", and"))
}

pub(super) fn narrate(moment: &Moment<'_>) -> String {
    let nodes = &moment.phase.nodes;
    let any_was_fresh = (0..nodes.len()).filter_map(|index| moment.card(index)).any(|card| card.fresh);
    match (moment.phase.kind, nodes.first()) {
        (PhaseKind::Cut, _) => format!("{} is cut from {}.", moment.name(0), moment.name(1)),
        (PhaseKind::Step, Some(first)) => {
            format!("A step at {} leaves it with rank {}.", moment.name(0), first.tags.tags.rank)
        }
        (PhaseKind::Disassembly, _) => moment.removal(),
        (PhaseKind::Match, Some(loser)) if loser.tags.tags.rank < 0 => {
            format!(
                "{} wins an unfair match against {}, which joins the bottom of its path.",
                moment.name(1),
                moment.name(0)
            )
        }
        (PhaseKind::Match, _) => format!("{} wins a match against {}.", moment.name(1), moment.name(0)),
        _ if any_was_fresh => "The operation is over, and the fresh roots become stale.".to_owned(),
        _ => "The operation is over.".to_owned(),
    }
}
