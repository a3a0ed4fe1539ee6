//! The page's words for heaps of half trees.

use super::{Moment, Players, TagWord, allowed, flag};
use crate::accountant::node_tags::Labels;
use crate::accountant::phases::PhaseKind;
use crate::accountant::potential::Test;
use crate::accountant::shape::{Kind, Shape};
use crate::cli::view::card::Paint;
use crate::heap::event::OpKind;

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
    Paint::of_half_tree(labels, Shape(shape).color(), Shape(shape).status())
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

fn cut(moment: &Moment<'_>) -> String {
    let (node, parent) = (moment.name(0), moment.name(1));
    // Only the node of a delete is cut for the operation's own sake.
    let is_own = moment.op != OpKind::DeleteMin
        && moment.phase.nodes.first().is_some_and(|cut| cut.node == moment.target);
    if moment.delays_cuts && !is_own {
        format!("A delayed cut is made: {node} is cut from {parent}.")
    } else {
        format!("{node} is cut from {parent}.")
    }
}

fn one_match(players: &Players<'_>) -> String {
    let (winner, loser) = (&players.winner.item, &players.loser.item);
    let (winner_rank, loser_rank) = (players.winner.rank, players.loser.rank);
    let rank_after = players.winner_after.tags.tags.rank;
    if players.is_fair() {
        format!(
            "{winner} wins a fair match against {loser}. Both had rank {winner_rank}, so {winner} rises to rank {rank_after}."
        )
    } else if players.loser_after.parent == players.winner_after.node
        && players.loser_after.tags.tags.rank >= 0
    {
        format!(
            "{winner} wins an unfair match against {loser}. Their ranks were {winner_rank} and {loser_rank}, and {winner} now has rank {rank_after}."
        )
    } else {
        format!(
            "{winner} wins an unfair match against {loser}, which gets rank -1 and ends the path below {winner}."
        )
    }
}

pub(super) fn narrate(moment: &Moment<'_>) -> String {
    let nodes = &moment.phase.nodes;
    let any_was_fresh = (0..nodes.len()).filter_map(|index| moment.card(index)).any(|card| card.fresh);
    match (moment.phase.kind, nodes.first()) {
        (PhaseKind::Cut, _) => cut(moment),
        (PhaseKind::Step, Some(first)) => {
            format!("A step at {} leaves it with rank {}.", moment.name(0), first.tags.tags.rank)
        }
        (PhaseKind::Disassembly, _) => moment.removal(),
        (PhaseKind::Match, _) => moment.players().as_ref().map_or("A match is played.".to_owned(), one_match),
        _ if any_was_fresh => "The operation is over, and the fresh roots become stale.".to_owned(),
        _ => moment.decrease_without_cut().unwrap_or("The operation is over.".to_owned()),
    }
}
