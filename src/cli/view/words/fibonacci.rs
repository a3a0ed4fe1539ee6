//! The page's words for Fibonacci heaps.

use super::{Moment, TagWord, flag};
use crate::accountant::books::fibonacci::shape::FibonacciShape;
use crate::accountant::phases::PhaseKind;
use crate::accountant::potential::Test;
use crate::cli::view::card::{MARKED, Paint};
use crate::heap::variants::fibonacci::Fibonacci;

fn was_marked(moment: &Moment<'_>, index: usize) -> bool {
    moment.card(index).is_some_and(|card| card.is_marked)
}

/// The items that gain a mark in a phase, or those that lose one.
fn marks_changed<'a>(moment: &'a Moment<'_>, to: bool) -> Vec<&'a str> {
    let nodes = moment.phase.nodes.iter().enumerate();
    let changed = nodes.filter(|&(index, now)| now.tags.tags.marked == to && was_marked(moment, index) != to);
    changed.map(|(index, _)| moment.name(index)).collect()
}

/// A cut touches the node first, and then its parent.
fn cut(heap: Fibonacci, moment: &Moment<'_>) -> String {
    let (node, parent) = (moment.name(0), moment.name(1));
    let cut = if moment.previous == Some(PhaseKind::Cut) {
        format!(
            "A cascading cut: {node} has lost a second child, so it is cut from {parent} and loses its mark."
        )
    } else if was_marked(moment, 0) {
        format!("{node} is cut from {parent} and loses its mark.")
    } else {
        format!("{node} is cut from {parent}.")
    };
    let parent_is_root = moment.phase.nodes.get(1).is_some_and(|parent| parent.tags.is_root);
    if was_marked(moment, 1) {
        format!("{cut} As {parent} is marked, it is cut next.")
    } else if parent_is_root && heap == Fibonacci::Cascading {
        format!("{cut} As {parent} is a root, it gets no mark.")
    } else {
        cut
    }
}

fn removal(moment: &Moment<'_>) -> String {
    let removal = moment.removal();
    match marks_changed(moment, false)[..] {
        [] => removal,
        [item] => format!("{removal} As a root, {item} loses its mark."),
        ref items => format!("{removal} As roots, {} lose their marks.", items.join(", ")),
    }
}

pub(super) const TREES: &str = "The trees are heap-ordered: an edge goes from a node to each of its children. A node's rank is the number \
    of its children.";

pub(super) fn tags(heap: Fibonacci) -> Vec<TagWord> {
    let definition = match heap {
        Fibonacci::Cascading => {
            "a non-root that has lost a child since it was last linked; if it loses a second, it is cut too, \
                 which is a cascading cut"
        }
        Fibonacci::NoCascade => "no node: this heap sets no marks and makes no cascading cuts",
    };
    vec![TagWord { name: MARKED, paint: Some(Paint::Red), definition }]
}

pub(super) fn paint(shape: u8) -> Paint {
    if shape == FibonacciShape::Marked as u8 { Paint::Red } else { Paint::Grey }
}

pub(super) fn condition(tests: &[Test]) -> String {
    let words = match (flag(tests, "root"), flag(tests, "marked")) {
        (Some(true), Some(true)) => "a marked root",
        (Some(true), _) => "a root",
        (_, Some(true)) => "a marked non-root",
        (Some(false), Some(false)) => "an unmarked non-root",
        (Some(false), None) => "a non-root",
        (None, Some(false)) => "a root or an unmarked non-root",
        (None, None) => "a node",
    };
    words.to_owned()
}

pub(super) fn narrate(heap: Fibonacci, moment: &Moment<'_>) -> String {
    // A mark is set after the last cut and ends no phase, so it shows in whatever phase comes next.
    let marked = marks_changed(moment, true);
    let marking = marked.iter().map(|item| format!("{item} has lost its first child, so it is marked. "));
    let rest = match moment.phase.kind {
        PhaseKind::Cut => cut(heap, moment),
        PhaseKind::Disassembly => removal(moment),
        PhaseKind::Match => {
            let players = moment.players();
            let (loser, winner) =
                players.map_or(("", ""), |players| (&players.loser.item, &players.winner.item));
            format!("Two roots of equal rank are linked: {loser} becomes a child of {winner}.")
        }
        PhaseKind::Step | PhaseKind::End => {
            moment.decrease_without_cut().unwrap_or("The operation is over.".to_owned())
        }
    };
    String::from_iter(marking.chain([rest]))
}
