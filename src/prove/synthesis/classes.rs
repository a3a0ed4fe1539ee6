//! The class sets that potentials are built on, and a solution written as an analysis file.

use std::collections::BTreeMap;

use super::program::Solution;
use super::rows::Quantity;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::potential::{Potential, class_of};
use crate::accountant::shape::{Shape, diff_name};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::heap::variants::rule::RankRule;
use crate::prove::rank_pairing::words;

/// The most characters that the groups in a class's name may take.
const NAME_LENGTH: usize = 80;

/// How finely nodes are told apart. In each class set a node's potential is a multiple of its rank plus
/// its class's weight, and neither is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Classes {
    /// The classes of the starting analysis
    Given,
    /// Both rank differences (0, 1, 2, or more); roots are one class
    Differences,
    /// Also whether each child, a root's too, is missing, a 1,1-node or another
    Children,
    /// Also whether a root is fresh
    Freshness,
}

fn shapes(heap: RankPairing) -> Vec<Shape> {
    Shape::all_under(|ord, unord| heap.rule.rank(ord, unord))
}

fn grouped<K: Ord>(
    shapes: impl IntoIterator<Item = Shape>,
    key: impl Fn(Shape) -> K,
) -> BTreeMap<K, Vec<Shape>> {
    let mut groups = BTreeMap::<K, Vec<Shape>>::new();
    shapes.into_iter().for_each(|shape| groups.entry(key(shape)).or_default().push(shape));
    groups
}

/// What the class set `Differences` can tell of a shape.
fn differences(shape: Shape) -> Option<(u8, u8)> {
    (!shape.is_root()).then(|| (shape.ord_diff(), shape.unord_diff()))
}

impl Classes {
    /// Every class set, coarsest first.
    pub const ALL: [Self; 4] = [Self::Given, Self::Differences, Self::Children, Self::Freshness];

    /// The shapes of each class.
    pub fn partition(self, heap: RankPairing, given: &Potential) -> Vec<Vec<Shape>> {
        let all = shapes(heap);
        match self {
            Self::Given => grouped(all, |shape| {
                class_of(&given.classes, |field| {
                    (Heap::RankPairing(heap).vocabulary().value_of)(shape.0, field)
                })
            })
            .into_values()
            .collect(),
            Self::Differences => grouped(all, differences).into_values().collect(),
            Self::Children => grouped(all, |shape| if shape.is_root() { shape.stale() } else { shape })
                .into_values()
                .collect(),
            Self::Freshness => all.into_iter().map(|shape| vec![shape]).collect(),
        }
    }
}

fn number(value: Ratio) -> String {
    // TOML has no fractions, so an analysis file writes them as strings.
    if value.is_integer() { value.to_string() } else { format!("\"{value}\"") }
}

/// A name for the nodes of some groups. Its conditions define a class, so a long list is cut short.
fn class_name(groups: &[String]) -> String {
    let fitting = (1..=groups.len()).rfind(|&count| groups[..count].join(", ").len() <= NAME_LENGTH);
    let (named, others) = groups.split_at(fitting.unwrap_or(1).min(groups.len()));
    match named {
        _ if !others.is_empty() => format!("{} and others", named.join(", ")),
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => named.concat(),
    }
}

/// The classes of a solution: one for each weight, with its conditions as short as whole groups allow.
fn class_tables(heap: RankPairing, solution: &Solution) -> String {
    let weight = |shape: Shape| solution.values.weights[usize::from(shape.0)];
    let mut conditions = BTreeMap::<Ratio, Vec<String>>::new();
    for (diffs, group) in grouped(shapes(heap), differences) {
        let whole = diffs.map_or("{ root = true }".to_owned(), |(a, b)| {
            format!("{{ ord_diff = {}, unord_diff = {} }}", diff_name(a), diff_name(b))
        });
        // One condition on the rank differences will do unless the weights depend on more than those.
        if group.iter().all(|&shape| weight(shape) == weight(group[0])) {
            conditions.entry(weight(group[0])).or_default().push(whole);
        } else {
            group
                .into_iter()
                .for_each(|shape| conditions.entry(weight(shape)).or_default().push(shape.to_string()));
        }
    }
    let table = |(&shared, when): (&Ratio, &Vec<String>)| {
        let name = class_name(&words::class(heap.rule, |shape| weight(shape) == shared));
        let when = String::from_iter(when.iter().map(|condition| format!("    {condition},\n")));
        format!("\n[[class]]\nname = \"{name}\"\nweight = {}\nwhen = [\n{when}]\n", number(shared))
    };
    conditions.iter().rev().map(table).collect()
}

/// An ordinary analysis file with a solution's weights and bounds.
pub fn as_analysis_file(start: RankPairing, solution: &Solution, minimized: Quantity) -> String {
    let heap =
        Heap::NAMED.iter().find(|(_, heap)| *heap == Heap::RankPairing(start)).map_or("", |(name, _)| name);
    let (facts, logarithm) = match start.rule {
        RankRule::Type1 => ("type1-facts", "lg_n"),
        RankRule::Type2 => ("type2-facts", "log_phi_n"),
    };
    let [insert, decrease, slope, constant] = Quantity::ALL.map(|quantity| number(solution.bound(quantity)));
    let suffix = ["insert", "decrease", "delete-min", ""][minimized as usize];
    let claim = |id: &str, says: &str, bound: &str| {
        format!("\n[[claim]]\nid = \"{id}\"\nsays = \"{says}\"\nat_most = {bound}\n")
    };
    let ordered = start.orders_matches();
    [
        format!("# Written by `rpcheck synthesize`.\nformat = 1\nname = \"{heap}-best-{suffix}\"\n"),
        format!("summary = \"{heap} with a potential found for a low {}\"\n", minimized.name()),
        format!("heap = \"{heap}\"\ninclude = [\"{facts}\"]\n"),
        if start.order == MatchOrder::Multipass { "omit = [\"matches.one-pass\"]\n" } else { "" }.to_owned(),
        format!("per_rank = {}\n", number(solution.values.per_rank)),
        class_tables(start, solution),
        claim("insert.amortized", "The amortized cost of an insert.", &insert),
        claim("decrease-key.amortized", "The amortized cost of a key decrease.", &decrease),
        claim(
            "delete-min.amortized",
            "The amortized cost of a delete-min.",
            &format!("{{ {logarithm} = {slope}, constant = {constant} }}"),
        ),
        if ordered {
            claim("matches.order", "Matches are in the order that the bounds rest on.", "0")
        } else {
            String::new()
        },
    ]
    .concat()
}
