//! The class sets that potentials are built on, and a solution written as an analysis file.

use std::collections::BTreeMap;

use super::program::Solution;
use super::rows::{Quantity, condition, multiple_name};
use crate::accountant::analysis::{cost_table, described};
use crate::accountant::claims::bound::Ratio;
use crate::accountant::potential::{Potential, class_of};
use crate::accountant::shape::{Shape, diff_name};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::heap::variants::rule::{RankRule, SizeLemma};
use crate::prove::certificate::Neighbourhood;
use crate::prove::model::ProofModel;
use crate::prove::words;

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

fn grouped<T: Copy, K: Ord>(items: impl IntoIterator<Item = T>, key: impl Fn(T) -> K) -> BTreeMap<K, Vec<T>> {
    let mut groups = BTreeMap::<K, Vec<T>>::new();
    items.into_iter().for_each(|item| groups.entry(key(item)).or_default().push(item));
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
    pub fn partition(self, model: &dyn ProofModel, given: &Potential) -> Vec<Vec<u8>> {
        let value_of = model.heap().vocabulary().value_of;
        let key = |(shape, place): (u8, Neighbourhood)| match (self, place) {
            (Self::Given, _) => class_of(&given.classes, |field| value_of(shape, field)),
            (Self::Differences, Neighbourhood::Root(..)) => None,
            (Self::Differences, Neighbourhood::Child(i, _, j, _)) => Some((4 * i + j) as usize),
            (Self::Children, Neighbourhood::Root(..)) => Some(Shape(shape).stale().0.into()),
            // The other heaps have so few sorts of node that every class set tells them all apart.
            _ => Some(shape.into()),
        };
        let classes = grouped(model.shapes(), key).into_values();
        classes.map(|class| class.into_iter().map(|(shape, _)| shape).collect()).collect()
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

/// The classes of a solution as TOML, for a heap that is no rank-pairing heap. The last class takes the nodes of weight 0, and any shapes that the heap never has.
fn plain_class_tables(model: &dyn ProofModel, solution: &Solution) -> String {
    let by_weight = grouped(model.shapes(), |(shape, _)| solution.values.weights[usize::from(shape)]);
    let table = |(weight, shapes): (Ratio, Vec<(u8, Neighbourhood)>)| {
        let name = class_name(&Vec::from_iter(shapes.iter().map(|(_, place)| place.to_string())));
        let when =
            String::from_iter(shapes.iter().map(|&(shape, _)| format!("    {},\n", condition(model, shape))));
        format!("\n[[class]]\nname = \"{name}\"\nweight = {}\nwhen = [\n{when}]\n", number(weight))
    };
    let weighty = by_weight.into_iter().rev().filter(|(weight, _)| *weight > 0.into());
    String::from_iter(weighty.map(table)) + "\n[[class]]\nname = \"any other node\"\nweight = 0\n"
}

/// How a file speaks of a heap.
struct HeapInFile {
    name: String,
    /// The keys that give the heap, and include the facts about it.
    lines: String,
    /// The term in which its delete-min is bounded.
    logarithm: &'static str,
}

impl HeapInFile {
    fn of(heap: Heap) -> Self {
        let logarithm = match heap.size_lemma().unwrap_or_default() {
            SizeLemma::DOUBLING => "lg_n",
            SizeLemma::FIBONACCI => "log_phi_n",
            _ => "max_rank",
        };
        let is_named = |(_, named): &&(&str, Heap)| {
            *named == heap || matches!((named, heap), (Heap::Tournament(_), Heap::Tournament(_)))
        };
        let preset = Heap::NAMED
            .iter()
            .find(is_named)
            .map(|&(name, _)| (name.to_owned(), format!("heap = \"{name}\"\n")));
        let (description, facts) = match heap {
            Heap::RankPairing(heap) => {
                let facts = match heap.rule {
                    RankRule::TYPE1 if preset.is_some() => "type1-facts",
                    RankRule::TYPE2 if preset.is_some() => "type2-facts",
                    _ => "rank-pairing-facts",
                };
                (described::name(heap).zip(described::lines(heap)), facts)
            }
            _ => (None, "every-heap"),
        };
        let (name, lines) = preset.or(description).unwrap_or_default();
        Self { name, lines: format!("{lines}include = [\"{facts}\"]\n"), logarithm }
    }
}

/// An ordinary analysis file with a solution's weights, prices and bounds.
pub fn as_analysis_file(model: &dyn ProofModel, solution: &Solution, minimized: Quantity) -> String {
    let start = model.heap();
    let HeapInFile { name: heap, lines, logarithm } = HeapInFile::of(start);
    let [insert, decrease, slope, constant] = Quantity::ALL.map(|quantity| number(solution.bound(quantity)));
    let suffix = ["insert", "decrease", "delete-min", ""][minimized as usize];
    let claim = |id: &str, says: &str, bound: &str| {
        format!("\n[[claim]]\nid = \"{id}\"\nsays = \"{says}\"\nat_most = {bound}\n")
    };

    let mut file =
        format!("# Written by `rpcheck synthesize`.\nformat = 1\nname = \"{heap}-best-{suffix}\"\n");
    file += &format!("summary = \"{heap} with a potential found for a low {}\"\n", minimized.name());
    file += &lines;
    match start {
        Heap::RankPairing(heap) if heap.order == MatchOrder::Multipass => {
            file += "omit = [\"matches.one-pass\"]\n"
        }
        Heap::Tournament(heap) => file += &format!("parameter = {}\n", heap.rise),
        _ => {}
    }
    file += &format!("{} = {}\n", multiple_name(model), number(solution.values.per_rank));
    let costs = cost_table::write(&solution.values.prices, &start.usual_prices());
    file += &costs;
    file += &match start {
        Heap::RankPairing(heap) => class_tables(heap, solution),
        _ => plain_class_tables(model, solution),
    };
    file += &claim("insert.amortized", "The amortized cost of an insert.", &insert);
    // The facts about rank-pairing heaps have the bound on a meld at its usual price.
    if !(matches!(start, Heap::RankPairing(_)) && costs.is_empty()) {
        let meld = model
            .joins(OpKind::Meld)
            .iter()
            .map(|case| solution.values.sum(&case.form))
            .max()
            .unwrap_or_default();
        let per_rank =
            model.carry(OpKind::Meld).map(|carry| solution.values.sum(&carry.form)).unwrap_or_default();
        let bound = if per_rank > 0.into() {
            format!("{{ lg_n = {}, constant = {} }}", number(per_rank), number(meld))
        } else {
            number(meld)
        };
        file += &claim("meld.amortized", "The amortized cost of a meld.", &bound);
    }
    if start.profile().has_decrease_key {
        file += &claim("decrease-key.amortized", "The amortized cost of a key decrease.", &decrease);
    }
    let line = format!("{{ {logarithm} = {slope}, constant = {constant} }}");
    file += &claim("delete-min.amortized", "The amortized cost of a delete-min.", &line);
    if start.profile().orders_matches {
        file += &claim("matches.order", "Matches are in the order that the bounds rest on.", "0");
    }
    file
}
