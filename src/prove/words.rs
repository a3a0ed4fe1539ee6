//! Nodes, classes and the steps of a walk, in the words of Section 3.
//!
//! An i,j-node has children of rank differences i and j, in either order. Under type 1 a node is green,
//! yellow or red, and under any other rule it is good or bad.

use std::collections::BTreeMap;

use super::walk::{Side, Step};
use crate::accountant::shape::{Kind, Shape, Subtree};
use crate::accountant::tags::{Color, Status};
use crate::heap::arena::Rank;
use crate::heap::variants::rule::RankRule;

/// The colour or the status, whichever the paper's analysis of this rule uses.
fn tag(rule: RankRule, shape: Shape) -> &'static str {
    if rule.is_relaxed() { shape.status().name() } else { shape.color().name() }
}

/// What a child is, after "is".
pub fn child(kind: Kind) -> &'static str {
    match kind {
        Kind::Missing => "missing",
        Kind::OneOne => "a 1,1-node",
        Kind::Other => "no 1,1-node",
    }
}

/// What follows "root" to say what its child is.
pub fn with_child(kind: Kind) -> &'static str {
    match kind {
        Kind::Missing => "of rank 0",
        Kind::OneOne => "with a 1,1-child",
        Kind::Other => "whose child is no 1,1-node",
    }
}

fn freshness(root: Shape) -> &'static str {
    if root.is_fresh() { "fresh" } else { "stale" }
}

/// A root with this child, outside a delete-min if `freshness` is empty.
fn root_that_is(freshness: &str, rule: RankRule, child: Kind) -> String {
    match child {
        // Roots of rank 0 are all alike.
        Kind::Missing => "a root of rank 0".to_owned(),
        _ if rule.is_relaxed() => format!("a {freshness}root {}", with_child(child)),
        _ => format!("a {freshness}{} root", Shape::stale_root(child).color().name()),
    }
}

/// A root in a delete-min, such as "a fresh red root".
pub fn root(rule: RankRule, root: Shape) -> String {
    root_that_is(&format!("{} ", freshness(root)), rule, root.ord_kind())
}

/// A non-root, with its children's exact rank differences.
#[derive(Clone, Copy)]
struct DescribedNode {
    rule: RankRule,
    ord: Subtree,
    unord: Subtree,
}

impl DescribedNode {
    fn rank(self) -> Rank {
        self.rule.rank(self.ord.0, self.unord.0)
    }

    fn shape(self) -> Shape {
        Shape::child(self.rank(), self.ord, self.unord)
    }

    fn subtree(self) -> Subtree {
        (self.rank(), self.shape().kind())
    }

    fn is_leaf(self) -> bool {
        self.ord.1 == Kind::Missing && self.unord.1 == Kind::Missing
    }

    /// Such as "a green 1,1-node".
    fn briefly(self) -> String {
        let tag = tag(self.rule, self.shape());
        if self.is_leaf() {
            return format!("a {tag} leaf");
        }
        let i = self.rank() - self.ord.0.max(self.unord.0);
        let j = self.rank() - self.ord.0.min(self.unord.0);
        format!("a {tag} {i},{j}-node")
    }

    /// Names a node, and adds what its tag leaves open. A colour tells of 1,1-children but not of sides, and a
    /// status does the opposite.
    fn in_full(self) -> String {
        let detail = match self.rule.is_relaxed() {
            _ if self.is_leaf() => "",
            false if self.ord.0 > self.unord.0 => " whose ordered child is the 0-child",
            false if self.ord.0 < self.unord.0 => " whose unordered child is the 0-child",
            false => "",
            true => match (self.ord.1, self.unord.1) {
                (Kind::OneOne, Kind::OneOne) => " with two 1,1-children",
                (Kind::OneOne, _) => " with an ordered 1,1-child",
                (_, Kind::OneOne) => " with an unordered 1,1-child",
                _ => " with no 1,1-child",
            },
        };
        self.briefly() + detail
    }
}

/// What a key decrease does to a node above the cut, apart from naming it.
fn change(fall: Rank, before: &str, after: &str) -> String {
    match (fall, before == after) {
        (0, true) => "keeps its rank".to_owned(),
        (0, false) => format!("becomes {after}"),
        (_, true) => format!("falls {fall} in rank"),
        (_, false) => format!("falls {fall} in rank and becomes {after}"),
    }
}

/// A phrase for each step of a walk, from its start. A walk without a cut is a disassembly.
pub fn steps(rule: RankRule, steps: &[Step]) -> Vec<String> {
    let is_decrease = matches!(steps.first(), Some(Step::Cut { .. }));
    // The subtree that the walk has come through, before and after the operation.
    let mut old: Subtree = (-1, Kind::Missing);
    let mut new = old;
    let describe = |&step: &Step| match step {
        Step::Bottom => "start at the bottom of the path".to_owned(),
        Step::Cut { ord, unord } => {
            let cut = DescribedNode { rule, ord, unord };
            (old, new) = (cut.subtree(), unord);
            format!("{} is cut and becomes {}", cut.in_full(), root_that_is("", rule, ord.1))
        }
        Step::Parent { sibling, through } => {
            let [before, after] = [old, new].map(|below| match through {
                Side::Ordered => DescribedNode { rule, ord: below, unord: sibling },
                Side::Unordered => DescribedNode { rule, ord: sibling, unord: below },
            });
            (old, new) = (before.subtree(), after.subtree());
            let fate = if is_decrease {
                change(old.0 - new.0, &before.briefly(), &after.briefly())
            } else {
                format!("becomes {}", root(rule, Shape::fresh_root(sibling.1)))
            };
            format!("{} {fate}", before.in_full())
        }
        Step::Root => {
            let [before, after] = [old, new].map(|child| root_that_is("", rule, child.1));
            let fate = if is_decrease { change(old.0 - new.0, &before, &after) } else { "is deleted".into() };
            format!("{before} {fate}")
        }
        // These belong to other heaps.
        Step::UnfairLoser | Step::CutLoose { .. } | Step::Mark | Step::Child { .. } => String::new(),
    };
    steps.iter().map(describe).collect()
}

/// The names of the groups that a shape is in, from the widest to that of this shape alone.
fn groups(rule: RankRule, shape: Shape) -> [String; 6] {
    let tag = tag(rule, shape);
    if shape.is_root() {
        let child = with_child(shape.ord_kind());
        let by_tag = if rule.is_relaxed() { format!("roots {child}") } else { format!("{tag} roots") };
        let fresh = freshness(shape);
        return [
            "roots".to_owned(),
            by_tag.clone(),
            format!("{fresh} roots"),
            format!("{fresh} {by_tag}"),
            format!("roots {child}"),
            format!("{fresh} roots {child}"),
        ];
    }
    // A shape does not tell differences from 3 up apart, but beside a 1-child no rule has a larger one.
    let (ord, unord) = (shape.ord_diff(), shape.unord_diff());
    let has_range = (ord.min(unord), ord.max(unord)) == (0, 3);
    let name = |difference: u8| ["0", "1", "2", if has_range { "j" } else { "3" }][usize::from(difference)];
    let range = if has_range { " (j > 2)" } else { "" };
    let nodes = format!("{},{}-nodes{range}", name(ord.min(unord)), name(ord.max(unord)));
    // No root is green or bad.
    let excludes_roots =
        if rule.is_relaxed() { shape.status() == Status::Bad } else { shape.color() == Color::Green };
    [
        "non-roots".to_owned(),
        format!("{tag} {}", if excludes_roots { "nodes" } else { "non-roots" }),
        nodes.clone(),
        format!("{tag} {nodes}"),
        format!("{nodes} whose ordered child is the {}-child", name(ord)),
        format!(
            "{nodes} whose ordered {}-child is {} and unordered {}-child is {}",
            name(ord),
            child(shape.ord_kind()),
            name(unord),
            child(shape.unord_kind())
        ),
    ]
}

/// A few groups, such as "red roots" and "0,2-nodes", that together are exactly the nodes of a class.
pub fn class(rule: RankRule, is_member: impl Fn(Shape) -> bool) -> Vec<String> {
    let mut all = BTreeMap::<(usize, String), Vec<Shape>>::new();
    for shape in Shape::all_under(|ord, unord| rule.rank(ord, unord)) {
        for level_and_name in groups(rule, shape).into_iter().enumerate() {
            all.entry(level_and_name).or_default().push(shape);
        }
    }
    let mut chosen = Vec::from_iter(all.iter().filter(|(_, shapes)| shapes.iter().copied().all(&is_member)));
    // The narrowest groups are the first to be dropped where the others cover them.
    for index in (0..chosen.len()).rev() {
        let group = chosen.remove(index);
        if !group.1.iter().all(|shape| chosen.iter().any(|(_, others)| others.contains(shape))) {
            chosen.insert(index, group);
        }
    }
    chosen.into_iter().map(|((_, name), _)| name.clone()).collect()
}
