//! The inequalities that a potential must satisfy, each with the operation that it comes from.

use crate::accountant::claims::bound::Ratio;
use crate::accountant::shape::{Kind, Shape};
use crate::check::forests::test_case::TestCase;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::prove::rank_pairing::buckets::{Pair, Remainder};
use crate::prove::rank_pairing::form::{Form, Symbol};
use crate::prove::rank_pairing::graph::WalkGraph;
use crate::prove::rank_pairing::walk::Walk;
use crate::prove::rank_pairing::{walk, witnesses, words};
use crate::trace::formats::text;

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
pub enum Extent {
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
    /// A constant beside the form's halves.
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

    /// The inequalities of a match that one delete-min can have any number of.
    fn of_pair(pair: Pair, heap: RankPairing) -> Vec<Self> {
        let case = Some(witnesses::pairs(heap, pair, 3));
        // A fresh root's weight lasts only inside an operation, so a row with one is a step of a proof.
        let is_stale = !pair.winner.is_fresh() && !pair.loser.is_fresh();
        let winner = Shape::stale_root(Kind::OneOne);
        // In a multipass heap each winner plays on. Only a pair with such a winner in it can repeat by itself.
        let repeats_alone =
            heap.order != MatchOrder::Multipass || pair.winner == winner || pair.loser == winner;
        let words = format!("a match that can repeat: {}", pair.describe(heap));
        let basis = if is_stale && repeats_alone { Reason::Operation } else { Reason::ProofStep };
        let alone = Self::new(pair.amortized_cost(heap), None, basis, words.clone());
        let mut rows = vec![Self { case: case.clone(), ..alone }];
        if is_stale && !repeats_alone {
            let form =
                [pair.amortized_cost(heap), Pair { winner, loser: winner }.amortized_cost(heap)].iter().sum();
            let with_next = Self::new(
                form,
                None,
                Reason::Operation,
                format!("{words}, and then loses to another winner"),
            );
            rows.push(Self { case, ..with_next });
        }
        rows
    }

    /// The inequalities that come from no walk.
    pub fn fixed(heap: RankPairing) -> Vec<Self> {
        // An insert costs 1, which is two halves, and adds one root with no child.
        let insert =
            Form::from_iter([(Symbol::Half, 2), (Symbol::Weight(Shape::stale_root(Kind::Missing)), 1)]);
        let long_climb =
            Form::from_iter([(Symbol::Bucket(None), 1), (Symbol::PerRank, -1), (Symbol::Slope, -1)]);
        let mut rows = vec![
            Self::new(insert, Some(Quantity::Insert), Reason::Operation, "an insert".into()),
            Self::new(
                Form::from_iter([(Symbol::Half, 2)]),
                Some(Quantity::DecreaseKey),
                Reason::Operation,
                "a key decrease at a root".into(),
            ),
            Self::new(
                Form::from_iter([(Symbol::Slope, -1)]),
                Some(Quantity::DeleteMinConstant),
                Reason::ProofStep,
                "a delete-min on an empty heap".into(),
            ),
            Self::new(
                long_climb,
                None,
                Reason::ProofStep,
                "a disassembly whose path skips many ranks".into(),
            ),
        ];
        for pair in Pair::all().filter(|pair| pair.repeats(heap)) {
            rows.extend(Self::of_pair(pair, heap));
        }
        for remainder in Remainder::all(heap) {
            let buckets = [None, Some(Kind::OneOne), Some(Kind::Other)]
                .into_iter()
                .filter(|&last| remainder.fits(last))
                .map(Symbol::Bucket);
            // Above the deleted root's rank all roots are stale, and there the slope pays instead of a
            // bucket.
            for charge in buckets.chain(remainder.fresh().is_empty().then_some(Symbol::Slope)) {
                let form = remainder.form().0.into_iter().chain([(charge, -1)]).collect();
                rows.push(Self::new(
                    form,
                    None,
                    Reason::ProofStep,
                    format!("at one rank of a delete-min, {}", remainder.describe(heap)),
                ));
            }
        }
        rows
    }

    /// The inequality of a whole walk, or of a cycle, in a graph.
    pub fn of_walk(
        walk: Walk,
        heap: RankPairing,
        graph: &WalkGraph,
        edges: &[usize],
        extent: Extent,
    ) -> Self {
        let is_cycle = extent == Extent::Cycle;
        let (path, lead) = if is_cycle { graph.going_round(edges, 3) } else { (edges.to_vec(), 0) };
        let steps = graph.realize(&path);
        let is_decrease = walk == Walk::Decrease;
        let phrases =
            steps.iter().flat_map(|steps| words::steps(heap.rule, steps)).skip(lead).take(edges.len());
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
        Self { case: steps.and_then(|steps| walk::test_case(heap, &steps, 2000)), ..row }
    }

    /// The row as part of a certificate.
    pub fn as_blocker(&self, times: Ratio, heap: RankPairing) -> Blocker {
        let name = |symbol: Symbol| match symbol {
            Symbol::Weight(shape) => format!("weight{shape}"),
            Symbol::PerRank => "per_rank".to_owned(),
            Symbol::Half => "1/2".to_owned(),
            Symbol::Slope => Quantity::DeleteMin.name().to_owned(),
            Symbol::Bucket(last) => format!("charge per rank ({})", last.map_or("any", Kind::name)),
        };
        let terms = self.form.0.iter().map(|&(symbol, multiple)| (multiple, name(symbol)));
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
                .and_then(|case| case.trace(Heap::RankPairing(heap).forests(), 20_000))
                .map(|ops| text::print(&ops)),
        }
    }
}
