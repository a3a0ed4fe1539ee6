//! The page's words for the one-tree heap, where they differ from those of other half trees.

use super::{TagWord, allowed, flag, half_trees};
use crate::accountant::node_tags::Labels;
use crate::accountant::potential::Test;
use crate::accountant::shape::Shape;
use crate::cli::view::card::{Paint, UNFAIR};

pub(super) const TREES: &str = "In a half tree a solid edge goes to the ordered child, and a dashed one to the \
    unordered child. A child's rank difference is its parent's rank less its own. An unfair loser has rank -1, so its \
    parent takes it for a missing child. Any other non-root is an i,j-node if its children have rank differences i and \
    j, in either order, and its slack is i + j - 2. The root and the unfair losers have slack 0.";

pub(super) fn tags() -> Vec<TagWord> {
    let definition = "a node that has lost an unfair match; it has rank -1, whatever its own children are";
    let mut tags = vec![TagWord { name: UNFAIR, paint: Some(Paint::Yellow), definition }];
    tags.extend(half_trees::tags(Labels::None));
    tags
}

pub(super) fn paint(shape: u8) -> Paint {
    if Shape(shape) == Shape::UNFAIR_LOSER { Paint::Yellow } else { Paint::Grey }
}

/// A file picks out the unfair losers by testing for 0 as both rank differences. Their real differences can be
/// negative, so the words for other nodes would not fit them.
pub(super) fn condition(tests: &[Test]) -> String {
    let differences = ["ord_diff", "unord_diff"].map(|field| allowed(tests, field));
    let admits_unfair_losers = flag(tests, "root") != Some(true)
        && differences.iter().any(Option::is_some)
        && differences.iter().flatten().all(|values| values.contains(&0));
    if !admits_unfair_losers {
        half_trees::condition(tests)
    } else if differences.iter().all(|values| values.as_deref() == Some(&[0])) {
        "an unfair loser".to_owned()
    } else {
        format!("an unfair loser, or {}", half_trees::condition(tests))
    }
}
