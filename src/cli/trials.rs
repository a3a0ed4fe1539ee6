//! Forests and traces run under an analysis, for the suites in `proptests/`, which choose them.

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Term;
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::statement::Expected;
pub use crate::check::forests::blueprint::{Blueprint, Flag};
pub use crate::check::forests::test_case::Action;
use crate::check::forests::test_case::TestCase;
use crate::check::replay::evidence::{Evidence, first_violation, measure};
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::run::Run;
use crate::check::replay::shrink::shrink_case;
use crate::check::replay::test_bench::TestBench;
use crate::check::workloads::generator::Request;
use crate::check::workloads::moves::{Move, Player};
use crate::error::{Error, Result};
use crate::experiments::generator;
pub use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::prove::certificate::Certificate;
use crate::trace::Op;
use crate::trace::formats::text;
use crate::trace::input::Input;
use crate::trace::model::Model;

/// The longest trace into which a planted forest is compiled.
const MAX_WITNESS_LINES: usize = 4_000_000;
/// The nodes that may be planted while one forest is shrunk.
const SHRINKING_EFFORT: usize = 5_000_000;

/// A claim, as far as a suite needs to know it.
#[derive(Clone, Copy, Debug)]
pub struct SuiteClaim<'a> {
    /// Its place among the claims of its analysis, and so in a list of [`Sighting`].
    pub index: usize,
    /// Its id.
    pub id: &'a str,
    /// The name of its left side.
    pub measure: &'static str,
    /// Whether the analysis expects it to hold.
    pub should_hold: bool,
}

/// What a run has seen of one claim.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sighting {
    /// How often its case arose.
    pub checked: u64,
    /// The largest value of its left side.
    pub worst: Option<f64>,
    /// The first operation that broke it, counted from 1.
    pub broken_at: Option<u64>,
}

/// Legal or illegal operations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SuiteTrace(pub Vec<Op>);

impl SuiteTrace {
    /// Reads a text trace.
    pub fn parse(text: &str) -> Result<Self> {
        text::parse(text).map(Self)
    }

    /// Reads a file of any format that carries operations.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut ops = Vec::new();
        crate::trace::formats::read(Input::new("bytes", bytes)?, Default::default(), &mut |_, op| {
            ops.push(op);
            Ok(())
        })?;
        Ok(Self(ops))
    }

    /// The text trace.
    pub fn print(&self) -> String {
        text::print(&self.0)
    }
}

/// An analysis under test, with its heap.
#[derive(Clone, Copy)]
pub struct SuiteSubject<'a>(pub &'a Analysis);

impl<'a> SuiteSubject<'a> {
    /// What `--analysis` takes to load it.
    pub fn source(self) -> &'a str {
        self.0.source()
    }

    /// Its claims, in order.
    pub fn claims(self) -> Vec<SuiteClaim<'a>> {
        let claims = self.0.claims().iter().enumerate().map(|(index, claim)| SuiteClaim {
            index,
            id: &claim.id,
            measure: claim.measure.name,
            should_hold: claim.expected == Expected::Holds,
        });
        claims.collect()
    }

    /// The rank of a non-root whose children have these ranks.
    pub fn rank(self, ord: i32, unord: i32) -> i32 {
        self.0.heap().forests().rank_from_children(ord, unord).unwrap_or(0)
    }

    /// Whether its heap has key decreases, without which most forests cannot arise.
    pub fn has_decrease_key(self) -> bool {
        self.0.heap().profile().has_decrease_key
    }

    /// Whether its trees are half trees, whose ranks follow from [`Self::rank`].
    pub fn has_half_trees(self) -> bool {
        self.0.heap().forests().rank_from_children(0, 0).is_some()
    }

    /// The trace that builds the forest for which a fuzzer's bytes stand, and ends with their operation.
    pub fn decode(self, bytes: &[u8]) -> SuiteTrace {
        let forests = self.0.heap().forests();
        SuiteTrace(forests.test_case_from(bytes).trace(forests, MAX_WITNESS_LINES).unwrap_or_default())
    }

    /// A legal trace with `match` lines that pair its trees at random.
    pub fn with_chosen_matches(self, trace: SuiteTrace, seed: u64) -> Result<SuiteTrace> {
        crate::check::workloads::matches::with_chosen_matches(self.0, trace.0, seed).map(SuiteTrace)
    }

    /// Whether operations can lead its heap to any forest of half trees, so that any can be planted.
    pub fn can_plant(self) -> bool {
        matches!(self.0.heap(), Heap::RankPairing(_))
    }

    /// Whether its key decreases wait. They do so at the marked nodes of a planted forest.
    pub fn delays_cuts(self) -> bool {
        self.0.heap().profile().delays_cuts
    }

    /// Whether [`Self::own_forest`] has any.
    pub fn has_own_forests(self) -> bool {
        !self.can_plant() && self.0.heap().profile().is_all_in_snapshot()
    }

    /// A forest that its heap can have: the one for which a fuzzer's bytes stand or, given a rank, one that is known to
    /// make a delete-min costly. It is empty if there is none.
    pub fn own_forest(self, bytes: &[u8], costly_rank: Option<i32>) -> Blueprint {
        let forests = self.0.heap().forests();
        let case = match (costly_rank, crate::prove::heaps::model_of(self.0)) {
            (Some(rank), Ok(model)) => {
                // Only a rank-pairing heap needs to try its forests out.
                let costly = model.costly_deletions(rank, &|_| Default::default());
                costly[bytes.len() % costly.len()].clone()
            }
            _ => forests.test_case_from(bytes),
        };
        if forests.is_possible(&case.blueprint) { case.blueprint } else { Blueprint::default() }
    }

    /// A trace that builds a forest.
    pub fn compile(self, forest: &Blueprint) -> Result<SuiteTrace> {
        let mut ops = Vec::new();
        self.0.heap().forests().build(forest, &mut |op| {
            ops.push(op);
            Ok(())
        })?;
        Ok(SuiteTrace(ops))
    }

    /// What `rpcheck generate` prints.
    pub fn generate(self, name: &str, size: usize, seed: u64) -> Result<SuiteTrace> {
        generator(name, self.0.heap())?.collect(&Request::new(*self.0.heap(), size, seed)).map(SuiteTrace)
    }

    /// The trace with each move played once so many of its operations have run, less whatever is then
    /// illegal. The moves must be in order.
    pub fn interleave(self, trace: SuiteTrace, moves: &[(usize, Move)]) -> SuiteTrace {
        let mut legal = Vec::new();
        let mut model = Model::default();
        let mut player = Player::default();
        let mut moves = moves.iter().peekable();
        // The last turn has no operation, and plays the moves that are left.
        for (place, op) in trace.0.into_iter().map(Some).chain([None]).enumerate() {
            while let Some((_, step)) = moves.next_if(|(due, _)| *due <= place || op.is_none()) {
                let played = player.play(step.suited_to(self.0.heap()));
                if model.apply(&played).is_ok() {
                    legal.push(played);
                }
            }
            if let Some(op) = op.filter(|op| model.apply(op).is_ok()) {
                player.follow(&op);
                legal.push(op);
            }
        }
        SuiteTrace(legal)
    }

    /// Runs each action on a fresh copy of a forest. Only the accountant looks on.
    pub fn plant(self, forest: &Blueprint, actions: &[Action]) -> Vec<Sighting> {
        let mut bench = TestBench::new(self.0);
        for &action in actions {
            bench.play(forest, action);
        }
        self.seen_by(bench.accountant().claim_checker())
    }

    /// Runs a legal trace with the accountant and the reference queue. The auditor joins them for as
    /// many of the last operations as it can follow by looking at about `audited_nodes` nodes.
    pub fn replay(self, trace: &SuiteTrace, audited_nodes: usize) -> Result<Vec<Sighting>> {
        let mut machine = Machine::new(self.0, Auditing::NEVER);
        for (place, op) in trace.0.iter().enumerate() {
            let remaining = trace.0.len() - place;
            // The heap may yet grow by an item with each operation.
            if remaining == 1 || remaining * (machine.model.total() + remaining / 2) <= audited_nodes {
                machine.audit_next();
            }
            machine.apply(op, None)?;
        }
        Ok(self.seen_by(machine.accountant().claim_checker()))
    }

    /// Runs each construction that `verify` runs for its heap.
    pub fn constructions(self) -> Result<Vec<Vec<Sighting>>> {
        let mut runs = Vec::new();
        for aimed in self.0.heap().aimed_runs() {
            let Some(check_stages) = aimed.check_stages else { continue };
            let mut run = Run::new(self.0, Auditing::NEVER);
            check_stages(&Request::new(*self.0.heap(), aimed.size, 1), &mut run)?;
            runs.push(self.seen_by(run.machine.accountant().claim_checker()));
        }
        Ok(runs)
    }

    fn seen_by(self, claim_checker: &ClaimChecker) -> Vec<Sighting> {
        let tallies = (0..self.0.claims().len()).map(|claim| claim_checker.tally(claim));
        let seen = tallies.map(|tally| Sighting {
            checked: tally.checked,
            worst: tally.worst.map(|mark| mark.value),
            broken_at: tally.violation.map(|mark| mark.operation),
        });
        seen.collect()
    }

    /// A trace that builds a part of the forest and ends with an action that breaks the claim there.
    pub fn trace_of_planted(
        self,
        claim: SuiteClaim<'_>,
        forest: &Blueprint,
        actions: &[Action],
    ) -> Option<SuiteTrace> {
        let fails = |case: &TestCase| measure(self.0, claim.index, case).violation.is_some();
        let case =
            actions.iter().map(|&action| TestCase { blueprint: forest.clone(), action }).find(fails)?;
        shrink_case(case, SHRINKING_EFFORT, fails)
            .trace(self.0.heap().forests(), MAX_WITNESS_LINES)
            .map(SuiteTrace)
    }

    /// A short trace that breaks the claim under `rpcheck check`, if this one does, and the violation in words.
    pub fn shrink(self, claim: SuiteClaim<'_>, trace: &SuiteTrace) -> Option<(SuiteTrace, String)> {
        let short = Evidence::of(trace.0.clone()).shrink(self.0, claim.index)?;
        let (violation, _) = first_violation(self.0, claim.index, &short)?;
        Some((SuiteTrace(short), violation.to_string()))
    }

    /// Proves bounds for the potential, writes their certificate, reads it back and checks it. Each bound
    /// that it then states is given as the value of an `at_most`, under the name of its measure.
    pub fn certified_bounds(self) -> Result<Vec<(&'static str, String)>> {
        let mut file = Vec::new();
        let (_, certificate) = crate::prove::verdicts::prove(self.0, &Default::default())?;
        crate::cli::report::write_json(&mut file, &certificate)?;
        let certificate: Certificate = crate::cli::report::read_json(Input::new("certificate", &file[..])?)?;
        let proved = crate::prove::verdicts::recheck(&certificate).map_err(Error::new)?;

        let stated = proved.main_bounds().into_iter().filter_map(|(_, measure, bound)| {
            let measure = measure.name;
            let bound = bound?;
            let terms =
                Term::NAMED.iter().filter(|&&(_, term)| term == Term::Constant || bound.of(term) != 0.into());
            let fields = Vec::from_iter(terms.map(|&(name, term)| format!("{name} = '{}'", bound.of(term))));
            Some((measure, format!("{{ {} }}", fields.join(", "))))
        });
        Ok(stated.collect())
    }
}
