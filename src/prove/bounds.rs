//! The least bounds that a potential's graphs allow.

use num_traits::{Signed, Zero};

use super::certificate::{Certificate, Exact, Labelling, Order, ProvedHeap, StoredRule};
use super::form::{Symbol, SymbolValues};
use super::graph::{FALL_CAP, GraphScope, Longest, RANK_CAP, WalkGraph};
use super::model::SharedModel;
use super::walk::Walk;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::prices::Price;
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::binomial::Binomial;
use crate::heap::variants::rank_pairing::MatchOrder;

/// The least slope for a walk, and the longest walks at that slope.
pub struct Solved {
    /// The values that were used, with the slope.
    pub values: SymbolValues,
    /// The longest walks.
    pub longest: Longest,
}

/// Raises the slope to the best ratio of any cycle. Fails with a positive cycle that climbs no rank.
pub fn solve(graph: &WalkGraph, mut values: SymbolValues) -> Result<Solved, Vec<usize>> {
    loop {
        let cycle = match graph.longest(&values) {
            Ok(longest) => return Ok(Solved { values, longest }),
            Err(cycle) => cycle,
        };
        let form = graph.form(&cycle);
        // The cycle subtracts the slope once for each rank that it climbs. Raising the slope by its gain per
        // rank brings its length to exactly 0.
        match -form.of(Symbol::Slope) {
            0 => return Err(cycle),
            climb => values.slope += values.sum(&form) / i128::from(climb),
        }
    }
}

/// The bounds that a potential gives for all n. `None` means that the proof gives no bound.
pub struct Bounds {
    /// The heap.
    pub model: SharedModel,
    /// The weights and the prices.
    pub values: SymbolValues,
    /// The amortized cost of an insert, apart from any matches at each rank.
    pub insert: Ratio,
    /// Key decreases below a root.
    pub decrease: Option<Solved>,
    /// The disassembly, against k.
    pub disassembly: Option<Solved>,
    /// The whole delete-min, against the highest rank.
    pub delete_min: Option<Solved>,
    /// By walk, the number of edges in its graph.
    edges: [u64; 3],
}

impl Bounds {
    /// Derives the bounds of an analysis's potential.
    pub fn of(model: SharedModel, analysis: &Analysis) -> Self {
        let values = SymbolValues::of(analysis);
        let has_decrease_key = model.heap().profile().has_decrease_key;
        let graphs = [Walk::Decrease, Walk::Disassembly, Walk::DeleteMin].map(|walk| {
            (has_decrease_key || walk != Walk::Decrease)
                .then(|| (walk, WalkGraph::new(walk, &model, GraphScope::All)))
        });
        let [decrease, disassembly, delete_min] = graphs.each_ref().map(|graph| {
            let (walk, graph) = graph.as_ref()?;
            solve(graph, Self::starting_values(*walk, &model, &values)).ok()
        });
        // A delete-min can have any number of these at one rank, so no slope could pay for them.
        let repetitions_pay = model.repeating().iter().all(|turn| !values.sum(&turn.form).is_positive());
        // A slope is worth nothing unless a size lemma bounds the ranks.
        let is_bounded = |solved: &Solved| solved.values.slope.is_zero() || model.thinnest(0).is_some();
        let inserts = model.joins(OpKind::Insert).into_iter().map(|case| values.sum(&case.form));
        Self {
            insert: inserts.max().unwrap_or_default(),
            decrease,
            disassembly,
            delete_min: delete_min.filter(|solved| repetitions_pay && is_bounded(solved)),
            edges: graphs.map(|graph| graph.map_or(0, |(_, graph)| graph.forms.len() as u64)),
            values,
            model,
        }
    }

    /// The number of cases in the proof about a walk: one for each edge of its graph.
    pub fn cases(&self, walk: Walk) -> u64 {
        self.edges[walk as usize]
    }

    /// The weights with the least charges, and the least slope at which a longer climb never adds more.
    pub fn starting_values(walk: Walk, model: &SharedModel, weights: &SymbolValues) -> SymbolValues {
        let charged = model.charged();
        let most = |symbol: Symbol, values: &SymbolValues| {
            let covered = charged.iter().filter(|row| row.at_most == symbol);
            covered.map(|row| values.sum(&row.form)).max().unwrap_or_default()
        };
        let mut values = weights.clone();
        // The charge for each rank can be made from the other two.
        for number in [2, 1, 0] {
            values.charges[number] = most(Symbol::Charge(number), &values);
        }
        values.slope = match walk {
            Walk::Decrease => Ratio::zero(),
            // Each rank climbed frees that much of the deleted root's potential.
            Walk::Disassembly => -weights.per_rank,
            Walk::DeleteMin => most(Symbol::Slope, &values),
        };
        values
    }

    /// The cost of a key decrease that cuts nothing.
    pub fn decrease_at_root(&self) -> Ratio {
        self.values.get(Symbol::Price(Price::Decrease)) + self.values.get(Symbol::Price(Price::Step))
    }

    /// The least constant for a key decrease whose cut is made at once.
    pub fn decrease_constant(&self) -> Option<Ratio> {
        self.decrease.as_ref().map(|solved| solved.longest.length.max(self.decrease_at_root()))
    }

    /// The slope and the constant for a delete-min. Their sum covers one that leaves no tree, as the logarithm
    /// then counts as 1.
    pub fn delete_min_line(&self) -> Option<(Ratio, Ratio)> {
        let with_no_tree = self.values.get(Symbol::Price(Price::Deletion)).max(Ratio::zero());
        let Solved { values, longest } = self.delete_min.as_ref()?;
        Some((values.slope, longest.length.max(with_no_tree - values.slope)))
    }

    /// Writes down the proof of the bounds.
    pub fn certificate(&self, analysis: &Analysis) -> Certificate {
        let labelling = |solved: &Option<Solved>, constant: Option<Ratio>| {
            let Solved { values, longest } = solved.as_ref()?;
            let mut labels =
                Vec::from_iter(longest.labels.iter().map(|&(state, label)| (state, Exact(label))));
            // Sorted, the file does not depend on the order in which the search met the states.
            labels.sort_by_key(|&(state, _)| state);
            Some(Labelling {
                slope: Exact(values.slope),
                constant: Exact(constant.unwrap_or(longest.length)),
                labels,
            })
        };
        let heap = self.model.heap();
        let (rule, order) = match heap {
            Heap::RankPairing(heap) => (heap.rule.into(), heap.order),
            Heap::Binomial(Binomial::Multipass | Binomial::Eager) => {
                (StoredRule::default(), MatchOrder::Multipass)
            }
            _ => (StoredRule::default(), MatchOrder::Any),
        };
        let weigh = |(shape, place)| (place, Exact(self.values.get(Symbol::Weight(shape))));
        let has_papers_prices =
            self.model.subject() == ProvedHeap::RankPairing && analysis.has_usual_prices();
        let potential = analysis.potential();
        Certificate {
            analysis: analysis.name().to_owned(),
            heap: self.model.subject(),
            rule,
            order: match order {
                MatchOrder::RedFirst => Order::RedFirst,
                MatchOrder::FreshFirst => Order::FreshFirst,
                MatchOrder::FreshAnyOrder => Order::FreshShuffled,
                // The proof draws nothing from these orders, so it is the proof for any pairs.
                MatchOrder::Any | MatchOrder::OldFirst | MatchOrder::Multipass => Order::Any,
            },
            multipass: order == MatchOrder::Multipass,
            per_rank: Exact(self.values.per_rank),
            per_pending: heap.profile().delays_cuts.then(|| Exact(potential.exact(potential.pending_units))),
            weights: self.model.shapes().into_iter().map(weigh).collect(),
            prices: (!has_papers_prices)
                .then(|| Price::ALL.into_iter().zip(self.values.prices.map(Exact)).collect()),
            caps: (RANK_CAP, FALL_CAP),
            insert: Exact(self.insert),
            decrease_key: labelling(&self.decrease, self.decrease_constant()),
            disassembly: labelling(&self.disassembly, None),
            delete_min: labelling(&self.delete_min, self.delete_min_line().map(|(_, constant)| constant)),
            buckets: self
                .delete_min
                .as_ref()
                .map_or(self.values.charges, |solved| solved.values.charges)
                .map(Exact),
        }
    }
}
