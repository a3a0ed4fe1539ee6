//! Checks a certificate by trying each inequality, in exact arithmetic, and hands back the bounds that follow.
//! It searches for nothing, and shares only the certificate's types with the prover.
//!
//! Each bound is proved by induction along a walk from a node up to its root. The certificate gives every
//! state that can arise a number, its label, which bounds what any walk has added up on reaching that state.
//! So three things are checked: the first move, every further move, and the last move, to the root.

mod fibonacci;
mod root_list;
pub mod rules;
mod single_tree;
pub mod sizes;

use foldhash::HashMap;

use super::certificate::{Certificate, Labelling, Order, ProvedHeap, StoredRule};
use super::walk::{State, Walk};
use crate::accountant::claims::bound::{Bound, Ratio, Term};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::*;
use crate::accountant::prices::Price;
use crate::heap::event::OpKind;
use fibonacci::FibonacciRules;
use root_list::RootListRules;
use rules::{CertificateNumbers, Checked, CheckerRules, Units, require};
use single_tree::{OneTreeRules, TournamentRules};

/// A bound on a measure, for all n.
#[derive(Clone, Debug)]
pub struct ProvedBound {
    /// The bound.
    pub bound: Bound,
    /// Whether the measure always equals it.
    pub is_exact: bool,
}

/// All that a certificate shows.
#[derive(Clone, Debug)]
pub struct Proved {
    /// The term that no rank exceeds, if the heap's size lemma holds. It is `max_rank` where no logarithm has a name.
    pub logarithm: Option<Term>,
    bounds: Vec<(Measure, ProvedBound)>,
    has_decrease_key: bool,
}

impl Proved {
    /// The bound on a measure, if there is one.
    pub fn of(&self, measure: Measure) -> Option<&ProvedBound> {
        self.bounds.iter().find(|(own, _)| *own == measure).map(|(_, bound)| bound)
    }

    /// One of its bounds with `max_rank` in the place of its logarithm, and of the deleted root's rank if `for_k_too`.
    ///
    /// That bound is proved as well. A logarithm enters a bound only as a limit on a rank or on the ranks in use, and
    /// [`sizes::bound_on_ranks`] has both from the least sizes themselves.
    pub fn in_max_rank(&self, bound: &Bound, for_k_too: bool) -> Bound {
        let replace = |(term, multiple): (Term, Ratio)| match term {
            Term::K if for_k_too && self.logarithm.is_some() => (Term::MaxRank, multiple.max(0.into())),
            _ if Some(term) == self.logarithm => (Term::MaxRank, multiple),
            _ => (term, multiple),
        };
        bound.terms().map(replace).collect()
    }

    /// The measures that a whole proof bounds, each with its short name and its bound if it has one.
    pub fn main_bounds(&self) -> Vec<(&'static str, Measure, Option<&Bound>)> {
        let main = [
            ("insert", INSERT_AMORTIZED),
            ("decrease-key", DECREASE_KEY_AMORTIZED),
            ("disassembly", DISASSEMBLY),
            ("delete-min", DELETE_MIN_AMORTIZED),
        ];
        let offered = main
            .into_iter()
            .filter(|&(_, measure)| self.has_decrease_key || measure != DECREASE_KEY_AMORTIZED);
        offered.map(|(name, measure)| (name, measure, self.of(measure).map(|proved| &proved.bound))).collect()
    }

    fn at_most(&mut self, measure: Measure, terms: impl IntoIterator<Item = (Term, Ratio)>) {
        self.bounds.push((measure, ProvedBound { bound: Bound::from_iter(terms), is_exact: false }));
    }

    /// Notes one of the finitely many values that a measure can have.
    fn can_be(&mut self, measure: Measure, value: Ratio) {
        match self.bounds.iter_mut().find(|(own, _)| *own == measure) {
            None => self.bounds.push((measure, ProvedBound { bound: value.into(), is_exact: true })),
            Some((_, proved)) => {
                let most = proved.bound.of(Term::Constant);
                proved.is_exact &= most == value;
                proved.bound = most.max(value).into();
            }
        }
    }

    /// Notes that a measure can have so much more for each positive rank. Those are at most lg n.
    fn adds_per_rank(&mut self, measure: Measure, each: Ratio) {
        for (_, proved) in self.bounds.iter_mut().filter(|(own, _)| *own == measure) {
            proved.is_exact &= each == 0.into();
            proved.bound = proved.bound.terms().chain([(Term::LgN, each.max(0.into()))]).collect();
        }
    }
}

struct Checker<'a> {
    certificate: &'a Certificate,
    numbers: &'a CertificateNumbers,
    rules: &'a dyn CheckerRules,
    proved: Proved,
}

impl Checker<'_> {
    /// The induction along one walk.
    fn check_walk(&self, walk: Walk, labelling: &Labelling) -> Checked {
        let units = |number| self.numbers.units(number);
        let labels = HashMap::from_iter(labelling.labels.iter().map(|&(state, label)| (state, units(label))));
        let (rank_cap, fall_cap) = self.certificate.caps;
        let label_of = |state: State| {
            labels
                .get(&State { rank: state.rank.min(rank_cap), fall: state.fall.min(fall_cap), ..state })
                .copied()
        };
        // Skipping a state with no label is sound, because any move into it is rejected.
        let labelled =
            self.rules.states(walk).into_iter().filter_map(|state| Some((Some(state), label_of(state)?)));
        for (from, label) in std::iter::once((None, 0)).chain(labelled) {
            for step in self.rules.moves(walk, from)? {
                let so_far = label + step.gain - units(labelling.slope) * Units::from(step.climb);
                match step.next {
                    Some(next) => require(label_of(next).is_some_and(|label| so_far <= label), || {
                        format!("a move exceeds the number on {next}")
                    })?,
                    None => require(so_far <= units(labelling.constant), || {
                        let what = if walk == Walk::Decrease { "a key decrease" } else { "a disassembly" };
                        format!("{what} exceeds its bound")
                    })?,
                }
            }
        }
        Ok(())
    }

    /// Checks the walk up a path on which each rank climbed is charged so much.
    fn check_path(&self, walk: Walk, labelling: &Labelling, charge: Units) -> Checked {
        // Each rank climbed also frees some of the potential, and earns the slope. Climbs beyond the window must add
        // no more than those within it.
        let per_climb = charge - self.numbers.per_rank - self.numbers.units(labelling.slope);
        require(per_climb <= 0, || "a long climb would outrun the slope".into())?;
        self.check_walk(walk, labelling)
    }

    /// The operations and matches that have finitely many cases.
    fn simple_operations(&mut self) -> Checked {
        let numbers = self.numbers;
        let lookups =
            [MAKE_HEAP_AMORTIZED, FIND_MIN_AMORTIZED].map(|measure| (measure, numbers.price(Price::Lookup)));
        let unchanged = [MAKE_HEAP_POTENTIAL, FIND_MIN_POTENTIAL].map(|measure| (measure, 0));
        for (measure, value) in lookups.into_iter().chain(unchanged).chain(self.rules.values()?) {
            self.proved.can_be(measure, numbers.exact(value));
        }
        for (op, constant, each_match, in_potential) in [
            (OpKind::Insert, Price::Insert, Price::InsertMatch, INSERT_POTENTIAL),
            (OpKind::Meld, Price::Meld, Price::MeldMatch, MELD_POTENTIAL),
        ] {
            let joins = self.rules.joins(op)?;
            for (matches, change) in joins.cases {
                let amortized =
                    numbers.price(constant) + numbers.price(each_match) * Units::from(matches) + change;
                let is_within = op != OpKind::Insert || amortized <= numbers.units(self.certificate.insert);
                require(is_within, || "an insert exceeds its bound".into())?;
                self.proved.can_be(amortized_measure(op), numbers.exact(amortized));
                self.proved.can_be(in_potential, numbers.exact(change));
            }
            if let Some(change) = joins.carry {
                require(self.proved.logarithm == Some(Term::LgN), || {
                    "nothing bounds the matches of a meld".into()
                })?;
                self.proved
                    .adds_per_rank(amortized_measure(op), numbers.exact(numbers.price(each_match) + change));
                self.proved.adds_per_rank(in_potential, numbers.exact(change));
            }
        }
        Ok(())
    }

    /// Returns the bound on a key decrease whose cut is made at once, if the certificate has one.
    fn key_decrease(&mut self) -> Checked<Option<Ratio>> {
        if self.rules.has_decrease_key() {
            self.proved.can_be(AT_ROOT, 0.into());
        }
        let Some(labelling) = &self.certificate.decrease_key else { return Ok(None) };
        require(self.rules.has_decrease_key(), || "this heap has no key decrease".into())?;
        let at_root =
            self.numbers.exact(self.numbers.price(Price::Decrease) + self.numbers.price(Price::Step));
        let bound = labelling.constant.0;
        require(at_root <= bound && labelling.slope.0 == 0.into(), || {
            format!("a key decrease at a root costs {at_root}")
        })?;
        self.check_walk(Walk::Decrease, labelling)?;

        let held = self.certificate.per_pending.map(|held| held.0);
        // A delayed one costs as much as one at a root, and sets potential aside. That in a delete is not delayed.
        self.proved.at_most(
            DECREASE_KEY_AMORTIZED,
            [(Term::Constant, bound.max(at_root + held.unwrap_or_default()))],
        );
        if let Some(held) = held {
            self.proved.at_most(RESUMED_CUT, [(Term::Constant, bound - held)]);
        }
        Ok(Some(bound))
    }

    /// Checks a delete-min: first its matches, then its disassembly with their charges. `cut` bounds a key decrease.
    fn delete_min(&mut self, cut: Option<Ratio>) -> Checked {
        let Some(labelling) = &self.certificate.delete_min else { return Ok(()) };
        let slope = self.numbers.units(labelling.slope);
        self.rules.check_matches(slope)?;
        // The logarithm in a bound is at least 1, even on an empty heap.
        let with_no_tree = self.numbers.price(Price::Deletion).max(0);
        require(slope >= 0 && slope + self.numbers.units(labelling.constant) >= with_no_tree, || {
            format!("a delete-min on an empty heap costs {}", self.numbers.exact(with_no_tree))
        })?;
        self.check_path(Walk::DeleteMin, labelling, self.numbers.charges[0])?;
        require(slope == 0 || self.proved.logarithm.is_some(), || "no size lemma bounds the ranks".into())?;

        // It carries out any number of delayed cuts, so each must have set aside what it costs.
        let cuts_are_paid =
            self.certificate.per_pending.is_none_or(|held| cut.is_some_and(|cut| cut <= held.0));
        if cuts_are_paid {
            let per_rank = self.proved.logarithm.map(|logarithm| (logarithm, labelling.slope.0));
            let line = || per_rank.into_iter().chain([(Term::Constant, labelling.constant.0)]);
            self.proved.at_most(DELETE_MIN_AMORTIZED, line());
            if let Some(cut) = cut {
                self.proved.at_most(DELETE_AMORTIZED, line().chain([(Term::Constant, cut)]));
            }
        }
        Ok(())
    }

    fn check_all(mut self) -> Checked<Proved> {
        self.proved.at_most(POTENTIAL_NEGATED, []);
        if let Some(logarithm) = self.proved.logarithm {
            self.proved.at_most(SIZE_LEMMA, []);
            self.proved.at_most(RANK_HIGHEST, [(logarithm, 1.into())]);
            // At most one tree of each rank plays no match, and ranks start at 0.
            self.proved.at_most(MATCHES_UNMATCHED, [(logarithm, 1.into()), (Term::Constant, 1.into())]);
        }
        self.simple_operations()?;
        let cut = self.key_decrease()?;
        if let Some(labelling) = &self.certificate.disassembly {
            self.check_path(Walk::Disassembly, labelling, 0)?;
            self.proved
                .at_most(DISASSEMBLY, [(Term::K, labelling.slope.0), (Term::Constant, labelling.constant.0)]);
        }
        self.delete_min(cut)?;
        Ok(self.proved)
    }
}

/// The bounds that a certificate proves, or the inequality that fails.
pub fn check(certificate: &Certificate) -> Checked<Proved> {
    let (rank_cap, fall_cap) = certificate.caps;
    let is_rank_pairing = certificate.heap == ProvedHeap::RankPairing;
    let rule_is_in_range = match certificate.rule {
        StoredRule::Type(0) => !is_rank_pairing,
        StoredRule::Type(number) => is_rank_pairing && number <= 2,
        StoredRule::Numbers(rule) => is_rank_pairing && rule.is_in_range(),
    };
    let is_in_range = rule_is_in_range && (4..=12).contains(&rank_cap) && (1..=12).contains(&fall_cap);
    require(is_in_range, || "the rule or the caps are out of range".into())?;
    require(certificate.order == Order::Any || (is_rank_pairing && !certificate.multipass), || {
        "this heap has no order of matches to rely on".into()
    })?;
    require(is_rank_pairing || certificate.per_pending.is_none(), || "this heap delays no cuts".into())?;

    let numbers = &CertificateNumbers::of(certificate)?;
    let rules: &dyn CheckerRules = match certificate.heap {
        ProvedHeap::RankPairing | ProvedHeap::Binomial | ProvedHeap::BinomialEager => {
            &RootListRules::new(certificate, numbers)
        }
        ProvedHeap::Tournament(rise) => &TournamentRules::new(rise.into(), numbers)?,
        ProvedHeap::OneTree => &OneTreeRules(numbers),
        ProvedHeap::Fibonacci => &FibonacciRules::new(true, numbers)?,
        ProvedHeap::FibonacciNoCascade => &FibonacciRules::new(false, numbers)?,
    };
    let logarithm = sizes::bound_on_ranks(rules.growth(), &rules.splits());
    let proved = Proved { logarithm, bounds: Vec::new(), has_decrease_key: rules.has_decrease_key() };
    Checker { certificate, numbers, rules, proved }.check_all()
}
