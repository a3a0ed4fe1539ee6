//! What users can ask of an accountant, and of a heap that has one.

use super::Accountant;
use super::account::Account;
use super::analysis::Analysis;
use super::books::interface::Books;
use super::claims::claim_checker::ClaimChecker;
use super::claims::entry::{Entry, Tally, Violation};
use super::claims::statement::{Claim, Verdict};
use super::node_tags::{NodeTags, Tags};
use super::phases::Phase;
use crate::heap::arena::Id;
use crate::heap::{Handle, HeapPool, Policy, RpHeap, Watching};
use crate::trace::Recorder;

impl Accountant {
    /// Panics at the end of the first operation that breaks a claim. The heap is valid by then.
    /// It cannot panic for a claim that it does not check: see [`tallies`](Self::tallies).
    #[must_use]
    pub fn panicking(mut self) -> Self {
        self.panics = true;
        self
    }

    /// Keeps the [`phases`](Self::phases) of each operation until the next one. This is slower.
    #[must_use]
    pub fn recording_phases(mut self) -> Self {
        self.record_phases(true);
        self
    }

    /// Turns the recording of phases on or off. The tallies start again.
    pub(crate) fn record_phases(&mut self, on: bool) {
        let new_checker = if on { ClaimChecker::keeping_checks } else { ClaimChecker::new };
        self.account.claim_checker = new_checker(self.analysis.shared_claims(), self.account.function.scale);
        self.phases = on.then(Vec::new);
        self.account.touched = on.then(Vec::new);
    }

    /// The analysis that it checks.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The potential of all its heaps.
    pub fn potential(&self) -> f64 {
        self.account.function.rough(self.account.potential)
    }

    /// For each claim that was expected to hold and did not, its first violation.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// What it has seen of each claim of its analysis. An empty list of violations says nothing about a
    /// claim that was never checked; this tells the two apart.
    ///
    /// ```
    /// use rpcheck::{Accountant, Analysis, RpHeap, Type2, Verdict};
    ///
    /// let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2")?));
    /// heap.push(1, ());
    /// let tallies = heap.observer().tallies();
    /// let verdict = |claim| tallies.iter().find(|tally| tally.claim == claim).map(|tally| tally.verdict);
    /// assert_eq!(verdict("insert.amortized"), Some(Verdict::Held));
    /// assert_eq!(verdict("delete-min.amortized"), Some(Verdict::Unexercised));
    /// assert_eq!(verdict("size.lemma"), Some(Verdict::Undecided));
    /// # Ok::<(), rpcheck::Error>(())
    /// ```
    pub fn tallies(&self) -> Vec<Tally> {
        let of_claim = |(index, claim): (usize, &Claim)| {
            let seen = self.account.claim_checker.tally(index);
            let is_out_of_reach = claim.measure.needs_replay() && seen.checked == 0;
            let for_the_auditor = || {
                "it needs keys or whole trees: write a trace with a `Recorder`, and run `rpcheck check` on it"
                    .to_owned()
            };
            let why = (self.why_nothing_is_judged().or(claim.undecidable.clone()))
                .or_else(|| self.account.claim_checker.why_stopped(index))
                .or_else(|| is_out_of_reach.then(for_the_auditor));
            Tally {
                claim: claim.id.clone(),
                verdict: if why.is_some() { Verdict::Undecided } else { seen.verdict(claim) },
                checked: seen.checked,
                worst: seen.worst.map(|mark| mark.value),
                why,
            }
        };
        self.analysis.claims().iter().enumerate().map(of_claim).collect()
    }

    /// Why no verdict of its own would mean anything, if it watches a kind of heap that it cannot follow.
    pub(super) fn why_nothing_is_judged(&self) -> Option<String> {
        self.mismatch.as_ref().filter(|mismatch| mismatch.is_of_kind).map(|mismatch| mismatch.words.clone())
    }

    /// The phases of the last operation. Empty unless [`recording_phases`](Self::recording_phases) was called.
    pub fn phases(&self) -> &[Phase] {
        self.phases.as_deref().unwrap_or_default()
    }

    /// The numbers of the last operation. `None` before the first, and after one that was refused.
    pub fn last(&self) -> Option<Entry> {
        let Account { claim_checker, function, op, .. } = &self.account;
        let has_ended = self.totals.operations > 0 && claim_checker.operation == self.totals.operations;
        has_ended.then(|| Entry {
            operation: claim_checker.operation,
            op: op.name(),
            n: claim_checker.quantities.n,
            cost: self.op.cost.to_f64(),
            potential_before: function.rough(self.op.before),
            potential_after: self.potential(),
            amortized: function.rough(self.amortized_units()),
            bound: self.totals.bound(*op).map(|bound| bound.estimate(&claim_checker.quantities).0),
        })
    }

    /// The violation of a claim that the last operation was the first to break.
    pub(crate) fn violation_of(&self, claim: usize) -> Option<Violation> {
        Some(Violation::of(
            &self.analysis.claims()[claim],
            self.account.claim_checker.extremes(claim).violation?,
            self.last()?,
        ))
    }

    /// The tags of a live node.
    pub(crate) fn tags_of(&self, node: Id) -> NodeTags {
        self.books.tags(node, &self.account.function)
    }
}

impl std::fmt::Debug for Accountant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Accountant")
            .field("analysis", &self.analysis.name())
            .field("potential", &self.potential())
            .field("violations", &self.violations)
            .finish_non_exhaustive()
    }
}

impl Watching for Accountant {}

/// An accountant, alone or paired with another observer.
pub trait HasAccountant {
    /// The accountant.
    fn accountant(&self) -> &Accountant;
}

impl HasAccountant for Accountant {
    fn accountant(&self) -> &Accountant {
        self
    }
}

impl<O> HasAccountant for (Accountant, O) {
    fn accountant(&self) -> &Accountant {
        &self.0
    }
}

impl<W, F> HasAccountant for (Recorder<W, F>, Accountant) {
    fn accountant(&self) -> &Accountant {
        &self.1
    }
}

impl<K, V, P: Policy, O: HasAccountant> RpHeap<K, V, P, O> {
    /// The tags of an item's node, or `None` if the item is not in this heap. O(1).
    /// The observer is an [`Accountant`], or a pair of one and a [`Recorder`] in either order.
    pub fn tags(&self, handle: Handle) -> Option<Tags> {
        self.engine.forest.arena.resolve(handle).ok().map(|id| self.observer().accountant().tags_of(id).tags)
    }
}

impl<K, V, P: Policy, O: HasAccountant> HeapPool<K, V, P, O> {
    /// The tags of an item's node, or `None` if the item is not in this pool. O(1).
    /// The observer is an [`Accountant`], or a pair of one and a [`Recorder`] in either order.
    pub fn tags(&self, handle: Handle) -> Option<Tags> {
        self.engine.forest.arena.resolve(handle).ok().map(|id| self.observer().accountant().tags_of(id).tags)
    }
}
