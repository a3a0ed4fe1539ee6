//! The checks of one trace: a result checker, and audits under several analyses at once, to find out which a heap fits.

use super::other_rules::{keep_obeyed, rule_of};
use super::own::OwnAudit;
use super::requirements::{claim_on, is_requirement};
use super::result_checker::{CheckedOperation, ResultChecker, RowPlace};
use super::rows::{Nodes, Row, SnapshotAnswer};
use super::snapshot_audit::{BrokenClaim, SnapshotAudit};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::shared::RANK_RULE;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::replay::machine::require_supported;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::Origin;
use crate::error::Result;
use crate::heap::variants::rule::RankRule;

/// The analyses that an audit tries when it is given none. Of those that fit, the first is reported.
const USUALLY_TRIED: [&str; 13] = [
    "type2",
    "type1-red-first",
    "type1-fresh-first",
    "type1-fresh-any-order",
    "type1-unrestricted",
    "type2-multipass",
    "type1-multipass",
    "fibonacci",
    "type2-one-tree",
    "binomial-eager",
    "binomial-one-pass",
    "binomial-multipass",
    "fibonacci-no-cascade",
];

/// The analyses that a heap is audited under. With none, only its results are checked.
#[derive(Clone, Default)]
pub struct CandidateAnalyses {
    /// The most demanding first.
    pub analyses: Vec<Analysis>,
    /// Whether the user chose the first. It alone then gives the verdict, and the others only tell what else fits.
    pub is_first_chosen: bool,
    /// The user's analysis of a heap of their own. There are no others then, as it says nothing of the nodes.
    pub own: Option<Analysis>,
}

impl CandidateAnalyses {
    /// The user's analysis, or else all the built-in ones that people implement.
    pub fn new(chosen: Option<Analysis>) -> Result<Self> {
        if let Some(own) = chosen.as_ref().filter(|chosen| chosen.is_of_own_heap()) {
            return Ok(Self::only(own));
        }
        let is_first_chosen = chosen.is_some();
        // Under a chosen analysis, the others matter only if a heap can be valid and yet outside its order of matches.
        let needs_others =
            chosen.as_ref().is_none_or(|chosen| chosen.ordered_like().profile().orders_matches);
        let mut analyses = Vec::from_iter(chosen);
        for name in USUALLY_TRIED.into_iter().filter(|_| needs_others) {
            if analyses.first().is_none_or(|first| first.name() != name) {
                analyses.push(Analysis::builtin(name)?);
            }
        }
        Ok(Self { analyses, is_first_chosen, own: None })
    }

    /// One analysis and no others.
    pub fn only(analysis: &Analysis) -> Self {
        match analysis.is_of_own_heap() {
            true => Self { own: Some(analysis.clone()), ..Self::default() },
            false => Self { analyses: vec![analysis.clone()], is_first_chosen: true, own: None },
        }
    }

    /// The analysis that the verdicts are under, if there is any.
    pub fn giving_the_verdict(&self) -> Option<&Analysis> {
        self.own.as_ref().or(self.analyses.first())
    }

    /// The user's analysis of one of the crate's heaps.
    pub fn chosen(&self) -> Option<&Analysis> {
        self.analyses.first().filter(|_| self.is_first_chosen)
    }
}

/// The claim that broke first on a trace.
pub struct FirstFailure {
    /// Its id.
    pub claim: String,
    /// The operation, and what is wrong with it.
    pub words: String,
    /// The operation's line.
    pub line: Option<u64>,
}

/// A result checker, and an audit under each candidate. After a broken rule the result checker goes on alone.
pub struct TraceAudit {
    /// The checker of results.
    pub result_checker: ResultChecker,
    /// In the order of the candidates. One that the nodes' fields rule out is dropped.
    pub audits: Vec<SnapshotAudit>,
    /// The audit of the cost and the potential that the heap reports, under an analysis of the user's own heap.
    pub own: Option<OwnAudit>,
    is_first_chosen: bool,
    /// The last operation, until a snapshot of its forest has come.
    unseen: Option<CheckedOperation>,
    /// The snapshots that have come.
    pub snapshots: u64,
    /// The most items that one heap had in them.
    pub largest_snapshot: u64,
    /// The highest rank that they state.
    pub highest_rank: Option<i32>,
    /// The rank rules that all of those obey.
    obeyed_rules: Vec<RankRule>,
    /// Whether a broken rule ends the trace, so that nothing is run on a heap that is known to be damaged.
    pub ends_at_broken_rule: bool,
}

impl TraceAudit {
    /// The checks of a heap that is still empty.
    pub fn new(candidates: &CandidateAnalyses) -> Result<Self> {
        Ok(Self {
            result_checker: ResultChecker::default(),
            audits: candidates.analyses.iter().map(SnapshotAudit::new).collect::<Result<_>>()?,
            own: candidates.own.as_ref().map(OwnAudit::new),
            is_first_chosen: candidates.is_first_chosen,
            unseen: None,
            snapshots: 0,
            largest_snapshot: 0,
            highest_rank: None,
            obeyed_rules: RankRule::all().filter(|_| !candidates.analyses.is_empty()).collect(),
            ends_at_broken_rule: false,
        })
    }

    /// The index of the audit that gives the verdict: the chosen one, or else the first that has lasted longest.
    fn leading(&self) -> Option<usize> {
        let contenders = 0..if self.is_first_chosen { 1 } else { self.audits.len() };
        contenders.rev().max_by_key(|&index| self.audits[index].lasted())
    }

    /// The audit that gives the verdict, if there are any.
    pub fn leader(&self) -> Option<&SnapshotAudit> {
        self.leading().map(|index| &self.audits[index])
    }

    /// The analysis that gives the verdict, if there is any.
    pub fn analysis(&self) -> Option<&Analysis> {
        self.leader().map(SnapshotAudit::analysis).or(self.own.as_ref().map(OwnAudit::analysis))
    }

    /// The user's analysis of one of the crate's heaps.
    pub fn chosen(&self) -> Option<&Analysis> {
        self.leader().filter(|_| self.is_first_chosen).map(SnapshotAudit::analysis)
    }

    /// Whether the heap has failed a requirement, or broken a rule that leaves nothing more to learn of its structure.
    pub fn has_found_fault(&self) -> bool {
        self.result_checker.unmet.is_some()
            || self.leading().is_some_and(|index| !self.goes_on(index))
            || self.own.as_ref().is_some_and(|own| !own.faults.is_empty())
    }

    /// Whether further rows can change nothing.
    pub fn is_decided(&self) -> bool {
        self.result_checker.unmet.is_some() || (self.ends_at_broken_rule && self.has_found_fault())
    }

    /// The chosen audit goes on past a breach of its order of matches, to look for real faults.
    fn goes_on(&self, index: usize) -> bool {
        let audit = &self.audits[index];
        if self.is_first_chosen && index == 0 {
            audit.faults.is_empty()
        } else {
            audit.first_failure().is_none()
        }
    }

    /// The names of the analyses under which nothing has failed.
    pub fn fitting(&self) -> Vec<String> {
        let fits =
            |audit: &&SnapshotAudit| audit.first_failure().is_none() && self.result_checker.unmet.is_none();
        self.audits.iter().filter(fits).map(|audit| audit.analysis().name().to_owned()).collect()
    }

    /// The rule of its analysis that the heap broke before any requirement, if it broke one.
    pub fn departure(&self) -> Option<&BrokenClaim> {
        let Some(audit) = self.leader() else { return self.own.as_ref()?.faults.first() };
        let only_order = audit.outside_order.as_ref().filter(|_| self.result_checker.unmet.is_none());
        audit.faults.first().or(only_order).filter(|broken| !is_requirement(broken.measure))
    }

    /// What went wrong first, if anything did.
    pub fn cause(&self) -> Option<FirstFailure> {
        if let Some(broken) = self.departure() {
            let claim = broken.violation.claim.clone();
            return Some(FirstFailure { claim, words: broken.words.clone(), line: broken.line });
        }
        let unmet = self.result_checker.unmet.as_ref()?;
        let claim = claim_on(unmet.requirement, self.leader().map(SnapshotAudit::analysis)).id;
        Some(FirstFailure { claim, words: unmet.words.clone(), line: unmet.line })
    }

    /// Takes the next row.
    pub fn take(&mut self, mut row: Row, place: RowPlace) -> Result<()> {
        self.chosen().map_or(Ok(()), |analysis| require_supported(analysis, &row.op))?;
        let nodes = row.nodes.take();
        let checked_op = self.result_checker.take(row, place)?;
        if let Some(own) = self.own.as_mut().filter(|_| checked_op.wrong_result.is_none()) {
            own.take(&checked_op)?;
        }
        self.unseen = Some(checked_op);
        nodes.map_or(Ok(()), |nodes| self.show(&nodes))
    }

    /// Takes the answer to a request for a snapshot.
    pub fn take_answer(&mut self, answer: &SnapshotAnswer) -> Result<()> {
        if let (Some(own), Some(potential), None) =
            (&mut self.own, &answer.potential, &self.result_checker.unmet)
        {
            own.take_potential(potential)?;
        }
        answer.nodes.as_ref().map_or(Ok(()), |nodes| self.show(nodes))
    }

    /// Takes a snapshot of the forest that the last operation left.
    fn show(&mut self, nodes: &Nodes) -> Result<()> {
        let Some(checked_op) = self.unseen.take() else { return Ok(()) };
        self.snapshots += 1;
        self.largest_snapshot = self.largest_snapshot.max(self.result_checker.fullest_heap());
        self.highest_rank = self.highest_rank.max(nodes.highest_rank());
        // From the last, so that one can drop out.
        for index in (0..self.audits.len()).rev() {
            if !self.goes_on(index) {
                continue;
            }
            let is_needed = match self.is_first_chosen {
                true => index == 0,
                false => (0..self.audits.len()).all(|other| other == index || !self.goes_on(other)),
            };
            if is_needed || self.audits[index].analysis().heap().auditor().suits(&nodes.list) {
                self.audits[index].take(&checked_op, nodes, &self.result_checker)?;
            } else {
                self.audits.remove(index);
            }
        }
        self.note_obeyed_rules(&checked_op, nodes);
        Ok(())
    }

    fn note_obeyed_rules(&mut self, checked_op: &CheckedOperation, nodes: &Nodes) {
        if self.obeyed_rules.is_empty() {
            return;
        }
        // Once every audit has failed, none has put the forest together.
        if let Some(forest) = self.audits.iter().find_map(|audit| audit.forest_after(checked_op.number)) {
            keep_obeyed(&mut self.obeyed_rules, forest);
        } else if let Ok(forest) = Snapshot::new(nodes.list.clone()) {
            keep_obeyed(&mut self.obeyed_rules, &forest);
        } else {
            self.obeyed_rules.clear();
        }
    }

    /// The rank rules that every snapshot obeys, if the heap has broken that of its analysis and given right results.
    pub fn other_rules(&self) -> Vec<RankRule> {
        let due = self.leader().and_then(|audit| rule_of(audit.analysis()));
        let has_broken_it = due.is_some_and(|due| !self.obeyed_rules.contains(&due));
        let is_about_ranks = self.departure().is_some_and(|broken| broken.measure == RANK_RULE);
        let is_telling = has_broken_it && is_about_ranks && self.result_checker.unmet.is_none();
        if is_telling { self.obeyed_rules.clone() } else { Vec::new() }
    }

    /// The verdicts of one of the audits, with the result checker's.
    pub fn outcome_under(&self, audit: Option<&SnapshotAudit>, origin: &Origin) -> Outcome {
        let own = self.own.as_ref();
        let of_audit = audit.map(|audit| audit.outcome(origin));
        let mut outcome = of_audit.or_else(|| own.map(|own| own.outcome(origin))).unwrap_or_default();
        for verdict in self
            .result_checker
            .verdicts(audit.map(SnapshotAudit::analysis).or(own.map(OwnAudit::analysis)), origin)
        {
            // The audit saw only the results that came with a snapshot.
            match outcome.claims.iter_mut().find(|claim| claim.id == verdict.id) {
                Some(claim) => *claim = verdict,
                None => outcome.claims.push(verdict),
            }
        }
        outcome
    }

    /// The verdicts of the leader and the result checker.
    pub fn outcome(&self, origin: &Origin) -> Outcome {
        let first_broken = self.cause().map(|cause| cause.claim);
        Outcome { first_broken, ..self.outcome_under(self.leader(), origin) }
    }
}
