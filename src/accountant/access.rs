//! What users can ask of an accountant, and of a heap that has one.

use super::judge::Judge;
use super::log::Moment;
use super::{Accountant, Entry, Phase, PhaseKind, Tags, Tally, Violation};
use crate::analysis::{Analysis, Claim, Verdict};
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::{Handle, HeapPool, Policy, RpHeap};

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
        self.judge = Judge::new(self.analysis.clone(), on);
        self.phases = on.then(Vec::new);
        self.follow_nodes(on);
    }

    /// Says whether each node that is tagged again is noted, as phases and logs need. The tables skip that.
    pub(super) fn follow_nodes(&mut self, on: bool) {
        self.shortcuts = !on && !self.variant.is_tournament();
        self.tags.touched = on.then(Vec::new);
    }

    /// The same accountant, logging nothing.
    #[must_use]
    pub(crate) fn silent(mut self) -> Self {
        self.log.is_silent = true;
        self
    }

    /// The analysis that it checks.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The potential of all its heaps.
    pub fn potential(&self) -> f64 {
        self.tags.function.rough(self.tags.potential)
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
            let seen = self.judge.tally(index);
            let is_out_of_reach = claim.measure.needs_replay() && seen.checked == 0;
            let for_the_auditor = || {
                "it needs keys or whole trees: write a trace with a `Recorder`, and run `rpcheck check` on it"
                    .to_owned()
            };
            Tally {
                claim: claim.id.clone(),
                verdict: if is_out_of_reach { Verdict::Undecided } else { seen.verdict(claim) },
                checked: seen.checked,
                worst: seen.worst.map(|mark| mark.value),
                why: claim.undecidable.clone().or_else(|| is_out_of_reach.then(for_the_auditor)),
            }
        };
        self.analysis.claims().iter().enumerate().map(of_claim).collect()
    }

    /// The phases of the last operation. Empty unless [`recording_phases`](Self::recording_phases) was called.
    pub fn phases(&self) -> &[Phase] {
        self.phases.as_deref().unwrap_or_default()
    }

    /// The numbers of the last operation. `None` before the first, and after one that was refused.
    pub fn last(&self) -> Option<Entry> {
        let (function, quantities) = (&self.tags.function, &self.judge.quantities);
        (self.totals.operations > 0 && self.judge.operation == self.totals.operations).then(|| Entry {
            operation: self.judge.operation,
            op: self.op.kind.name(),
            n: quantities.n,
            cost: self.op.half_cost as f64 / 2.0,
            potential_before: function.rough(self.op.before),
            potential_after: self.potential(),
            amortized: function.rough(self.amortized_units()),
            bound: self.bound().map(|bound| bound.estimate(quantities).0),
        })
    }

    /// The last operation's cost plus its change in potential, in units.
    pub(crate) fn amortized_units(&self) -> i64 {
        self.units(self.op.half_cost) + self.tags.potential - self.op.before
    }

    /// The violation of a claim that the last operation was the first to break.
    pub(crate) fn violation_of(&self, index: usize) -> Option<Violation> {
        Some(Violation::of(&self.analysis.0.claims[index], self.judge.tally(index).violation?, self.last()?))
    }

    /// Opens the books on a forest that was planted whole. `nodes` has children before their parents.
    pub(crate) fn adopt<K, V>(&mut self, arena: &Arena<K, V>, nodes: impl Iterator<Item = Id>) {
        (self.tags.potential, self.items, self.pending, self.any_cut) = (0, 0, 0, false);
        for id in nodes {
            self.tags.add(arena, id);
            self.items += 1;
            self.any_cut |= arena[id].parent != NIL && !arena.is_one_one(id);
        }
        (self.totals.excess, self.totals.rounding) = (-i128::from(self.tags.potential) << super::FINE, 0);
    }

    pub(crate) fn tags_of(&self, id: Id) -> Tags {
        self.tags.describe(id)
    }

    /// The potential of all nodes, and of one, in units.
    pub(crate) fn potential_units(&self, node: Option<Id>) -> i64 {
        node.map_or(self.tags.potential, |id| self.tags.worth(self.tags.get(id)))
    }

    /// Gives the nodes that were tagged again since the last phase to the log and to the list of phases.
    #[cold]
    pub(super) fn hand_over_phase<K, V>(&mut self, arena: &Arena<K, V>, moment: Moment) {
        let mut touched = self.tags.touched.replace(Vec::new()).unwrap_or_default();
        let mut seen = std::collections::HashSet::new();
        touched.retain(|&(id, _)| seen.insert(id));
        if self.log.is_open() {
            self.log_moment(moment, &touched);
        }
        if self.phases.is_some() {
            let kind = match moment {
                Moment::Cut { .. } => PhaseKind::Cut,
                Moment::Step(_) => PhaseKind::Step,
                Moment::Disassembly => PhaseKind::Disassembly,
                Moment::Match { .. } => PhaseKind::Match,
                Moment::End => PhaseKind::End,
            };
            self.record_phase(arena, kind, &Vec::from_iter(touched.iter().map(|&(id, _)| id)));
        }
    }

    fn record_phase<K, V>(&mut self, arena: &Arena<K, V>, kind: PhaseKind, ids: &[Id]) {
        let links = |&id: &Id| {
            let links = arena[id];
            [links.ord, if links.parent == NIL { NIL } else { links.unord }, links.parent]
        };
        let phase = Phase {
            kind,
            potential: self.potential(),
            tagged: ids.iter().map(|&id| (arena.handle(id), self.tags.describe(id))).collect(),
            links: ids.iter().map(links).collect(),
            checks: self.judge.take_log(),
        };
        self.phases.get_or_insert_default().push(phase);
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

impl<K, V, P: Policy> RpHeap<K, V, P, Accountant> {
    /// The tags of an item's node, or `None` if the item is not in this heap. O(1).
    pub fn tags(&self, handle: Handle) -> Option<Tags> {
        self.engine.forest.arena.resolve(handle).ok().map(|id| self.observer().tags_of(id))
    }
}

impl<K, V, P: Policy> HeapPool<K, V, P, Accountant> {
    /// The tags of an item's node, or `None` if the item is not in this pool. O(1).
    pub fn tags(&self, handle: Handle) -> Option<Tags> {
        self.engine.forest.arena.resolve(handle).ok().map(|id| self.observer().tags_of(id))
    }
}
