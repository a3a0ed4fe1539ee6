//! The inequalities that a potential must satisfy, each with the operation that it comes from.

use std::collections::BTreeSet;

use super::vertex::BigRatio;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::prices::{Price, PriceList};
use crate::accountant::shape::{Shape, diff_name};
use crate::check::forests::test_case::TestCase;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::prove::certificate::Neighbourhood;
use crate::prove::form::{Form, Symbol};
use crate::prove::graph::WalkGraph;
use crate::prove::model::{Charged, ProofModel, Repeating};
use crate::prove::walk::Walk;
use crate::trace::formats::text;

/// The condition that picks out a shape in an analysis file.
pub fn condition(model: &dyn ProofModel, shape: u8) -> String {
    match model.shapes().into_iter().find(|&(own, _)| own == shape).map(|(_, place)| place) {
        Some(Neighbourhood::AnyRoot) => "{ root = true }".to_owned(),
        Some(Neighbourhood::Unmarked) => "{ root = false, marked = false }".to_owned(),
        Some(Neighbourhood::Marked) => "{ marked = true }".to_owned(),
        Some(Neighbourhood::Differences(i, j)) => {
            format!("{{ ord_diff = {}, unord_diff = {} }}", diff_name(i as u8), diff_name(j as u8))
        }
        _ => Shape(shape).to_string(),
    }
}

/// What an analysis file calls the multiple in a heap's potential.
pub fn multiple_name(model: &dyn ProofModel) -> &'static str {
    if model.heap().vocabulary().counts_slack { "per_slack" } else { "per_rank" }
}

/// An inequality of a dual certificate.
#[derive(serde::Serialize)]
pub struct Blocker {
    /// Its multiplier, exactly.
    pub times: String,
    /// The operation, or the cycle of steps, that it comes from.
    pub operation: String,
    /// The inequality itself.
    pub inequality: String,
    /// A trace that ends with that operation, or goes three times round that cycle.
    pub trace: Option<String>,
}

/// A bound of an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Quantity {
    /// The constant of an insert
    Insert,
    /// The constant of a key decrease
    DecreaseKey,
    /// The slope of a delete-min
    #[value(alias = "delete-min-slope")]
    DeleteMin,
    /// The constant of a delete-min
    #[value(skip)]
    DeleteMinConstant,
}

impl Quantity {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Insert, Self::DecreaseKey, Self::DeleteMin, Self::DeleteMinConstant];

    /// The order in which they are lowered, from this one on.
    pub fn order(first: Self) -> impl Iterator<Item = Self> {
        let rest = [Self::DecreaseKey, Self::DeleteMin, Self::Insert, Self::DeleteMinConstant];
        std::iter::once(first).chain(rest.into_iter().filter(move |&other| other != first))
    }

    /// Its name in a sentence.
    pub fn name(self) -> &'static str {
        ["insert bound", "key-decrease bound", "delete-min slope", "delete-min constant"][self as usize]
    }
}

/// Why a potential must satisfy an inequality.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// A real operation or a limit demands it, however the bounds are proved.
    Operation,
    /// Only this way of proving the bounds demands it.
    ProofStep,
}

/// Which part of a walk an inequality adds up.
#[derive(Clone, Copy, PartialEq)]
pub enum WalkPart {
    /// A walk from the start to the root, which must stay within a bound.
    WholeWalk,
    /// A cycle, which must gain nothing.
    Cycle,
}

/// One inequality of the linear program: `form + constant + multiple * quantity <= 0`. The slope in a form is the quantity `DeleteMin`.
#[derive(Clone, Debug)]
pub struct Inequality {
    /// The part with the weights.
    pub form: Form,
    /// A constant beside the form's prices.
    pub constant: Ratio,
    /// A bound, and its multiple.
    pub quantity: Option<(Quantity, i32)>,
    /// Why a potential must satisfy it.
    pub basis: Reason,
    operation: String,
    case: Option<TestCase>,
}

impl Inequality {
    fn new(form: Form, at_most: Option<Quantity>, basis: Reason, operation: String) -> Self {
        Self {
            form,
            constant: 0.into(),
            quantity: at_most.map(|quantity| (quantity, -1)),
            basis,
            operation,
            case: None,
        }
    }

    /// A bound may not exceed a value.
    pub fn limit(quantity: Quantity, value: Ratio) -> Self {
        let operation = format!("the {} may not exceed {value}", quantity.name());
        Self {
            constant: -value,
            quantity: Some((quantity, 1)),
            ..Self::new(Form::default(), None, Reason::Operation, operation)
        }
    }

    /// The delete-min bound may not exceed this line. Its slope has a limit of its own, so it is enough to
    /// hold it where the logarithm is 1. A lower slope may then come with a higher constant.
    pub fn delete_min_limit(slope: Ratio, constant: Ratio) -> Self {
        Self {
            form: Form::from_iter([(Symbol::Slope, 1)]),
            operation: format!(
                "the delete-min slope and constant together may not exceed {}",
                slope + constant
            ),
            ..Self::limit(Quantity::DeleteMinConstant, slope + constant)
        }
    }

    /// The inequality of something that one operation can have any number of.
    fn of_repeating(Repeating { form, words, is_real, family }: Repeating) -> Self {
        let basis = if is_real { Reason::Operation } else { Reason::ProofStep };
        Self {
            case: Some(family(3)),
            ..Self::new(form, None, basis, format!("a match that can repeat: {words}"))
        }
    }

    /// The inequalities that come from no walk.
    pub fn fixed(model: &dyn ProofModel, prices: &PriceList) -> Vec<Self> {
        let real =
            |form, quantity, words: &str| Self::new(form, Some(quantity), Reason::Operation, words.into());
        let inserts = BTreeSet::from_iter(model.joins(OpKind::Insert).into_iter().map(|case| case.form));
        let mut rows =
            Vec::from_iter(inserts.into_iter().map(|form| real(form, Quantity::Insert, "an insert")));
        rows.extend(model.carry(OpKind::Insert).map(Self::of_repeating));
        if model.heap().profile().has_decrease_key {
            let at_root = [Price::Decrease, Price::Step].map(|price| (Symbol::Price(price), 1));
            rows.push(real(Form::from_iter(at_root), Quantity::DecreaseKey, "a key decrease at a root"));
        }
        // A cost is never negative, even if its constant is.
        let with_no_tree =
            (Symbol::Price(Price::Deletion), (prices[Price::Deletion as usize] > 0.into()).into());
        rows.push(Self::new(
            Form::from_iter([with_no_tree, (Symbol::Slope, -1)]),
            Some(Quantity::DeleteMinConstant),
            Reason::ProofStep,
            "a delete-min on an empty heap".into(),
        ));
        if matches!(model.heap(), Heap::Tournament(_)) {
            let words = "an unfair match changes its loser's rank by any amount".into();
            rows.push(Self::new(Form::from_iter([(Symbol::PerRank, 1)]), None, Reason::ProofStep, words));
        }
        rows.extend(model.repeating().into_iter().map(Self::of_repeating));
        let of_charged = |Charged { form, at_most, words }| {
            Self::new(form.plus([(at_most, -1)]), None, Reason::ProofStep, words)
        };
        rows.extend(model.charged().into_iter().map(of_charged));
        rows
    }

    /// The inequality of a whole walk, or of a cycle, in a graph.
    pub fn of_walk(walk: Walk, graph: &WalkGraph, edges: &[usize], extent: WalkPart) -> Self {
        let is_cycle = extent == WalkPart::Cycle;
        let (path, lead) = if is_cycle { graph.going_round(edges, 3) } else { (edges.to_vec(), 0) };
        let steps = graph.realize(&path);
        let is_decrease = walk == Walk::Decrease;
        let phrases =
            steps.iter().flat_map(|steps| graph.model().describe(steps)).skip(lead).take(edges.len());
        let kind = if is_decrease { "a key decrease" } else { "a disassembly" };
        let operation = format!(
            "{kind}{}: {}",
            if is_cycle { " that repeats" } else { "" },
            Vec::from_iter(phrases).join("; ")
        );
        let at_most = (!is_cycle).then_some(if is_decrease {
            Quantity::DecreaseKey
        } else {
            Quantity::DeleteMinConstant
        });
        // A key decrease's walk is the whole operation if some heap has it. A delete-min's includes the buckets.
        let basis = if is_decrease && steps.is_some() { Reason::Operation } else { Reason::ProofStep };
        let row = Self::new(graph.form(edges), at_most, basis, operation);
        Self { case: steps.and_then(|steps| graph.model().test_case(&steps, 2000)), ..row }
    }

    /// The row as part of a certificate.
    pub fn as_blocker(&self, times: &BigRatio, model: &dyn ProofModel, prices: &PriceList) -> Blocker {
        let name = |symbol: Symbol| match symbol {
            Symbol::Weight(shape) => format!("weight{}", condition(model, shape)),
            Symbol::PerRank => multiple_name(model).to_owned(),
            Symbol::Price(price) => prices[price as usize].to_string(),
            Symbol::Slope => Quantity::DeleteMin.name().to_owned(),
            Symbol::Charge(number) => model.charge_names()[number].to_owned(),
        };
        let is_free =
            |symbol: Symbol| matches!(symbol, Symbol::Price(price) if prices[price as usize] == 0.into());
        let terms = self
            .form
            .0
            .iter()
            .filter(|&&(symbol, _)| !is_free(symbol))
            .map(|&(symbol, multiple)| (multiple, name(symbol)));
        let terms =
            terms.chain(self.quantity.map(|(quantity, multiple)| (multiple, quantity.name().to_owned())));
        let sum = Vec::from_iter(terms.map(|(multiple, name)| format!("{multiple:+} * {name}"))).join(" ");
        Blocker {
            times: times.to_string(),
            operation: self.operation.clone(),
            inequality: format!("{sum} <= {}", -self.constant),
            trace: self
                .case
                .as_ref()
                .and_then(|case| case.trace(model.heap().forests(), 20_000))
                .map(|ops| text::print(&ops)),
        }
    }
}
