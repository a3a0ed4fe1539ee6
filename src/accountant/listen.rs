//! The way of an event: to the books, then to the amortized check, and then to the log and the phases.

use foldhash::HashSet;

use super::Accountant;
use super::books::interface::Books;
use super::claims::entry::{SAME_HEAP, Violation};
use super::claims::statement::Expected;
use super::mismatch::Mismatch;
use super::phases::{Phase, PhaseKind, PhaseNode};
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::event::{Event, Listen};

impl<K> Listen<K> for Accountant {
    // The heap names each event as a constant, so once this is inlined only the code for that event is left.
    #[inline(always)]
    fn listen<V>(&mut self, event: Event, arena: &Arena<K, V>) {
        match event {
            Event::Begin { op, n } => {
                if arena.is_unused() && (self.account.items > 0 || self.account.any_cut) {
                    // It has been moved from another heap.
                    self.open_new_books();
                }
                self.begin(op, n);
            }
            Event::Decreasing { node, resumed } => self.start_decrease(arena[node].parent == NIL, resumed),
            Event::Deleting(root) if self.log.is_open() => self.log_removed(root),
            _ => {}
        }
        self.books.listen(event, arena, &mut self.account);
        match event {
            Event::Inserted(node) => self.inserted(node),
            Event::Deferred { again } => self.deferred(again),
            Event::Decreased => self.end_decrease(),
            Event::Disassembled => self.deleted(),
            Event::Aborted(_) => self.abandon(),
            Event::End { .. } => self.end(),
            _ => {}
        }
        if self.account.touched.is_some() {
            self.hand_over_phase(arena, event);
        }
        if let Event::End { node, .. } = event
            && (self.log.is_open()
                || !self.account.claim_checker.newly_violated.is_empty()
                || self.mismatch.is_some())
        {
            self.report(node);
        }
    }

    #[cold]
    fn meet(&mut self, heap: &'static str) {
        self.mismatch = Mismatch::between(&self.analysis, heap);
    }

    #[inline]
    fn count_comparison(&mut self) {
        self.account.comparisons += 1;
    }

    #[inline]
    fn count_visit(&mut self) {
        self.op.visits += 1;
    }
}

impl Accountant {
    /// If the event ends a phase, gives the nodes that were tagged again in it to the log and to the list of phases.
    #[cold]
    fn hand_over_phase<K, V>(&mut self, arena: &Arena<K, V>, event: Event) {
        let kind = match event {
            Event::Cut { .. } => PhaseKind::Cut,
            Event::Stepped(_) => PhaseKind::Step,
            Event::Disassembled => PhaseKind::Disassembly,
            Event::Matched { .. } => PhaseKind::Match,
            Event::End { .. } => PhaseKind::End,
            _ => return,
        };
        // A node's first entry has its tags from before the phase.
        let mut touched = self.account.touched.replace(Vec::new()).unwrap_or_default();
        let mut seen = HashSet::default();
        touched.retain(|&(node, _)| seen.insert(node));
        if self.log.is_open() {
            self.log_phase(event, &touched);
        }
        if self.phases.is_none() {
            return;
        }
        let nodes = Vec::from_iter(touched.iter().map(|&(node, _)| {
            let links = arena[node];
            let unord = if links.parent == NIL { NIL } else { links.unord };
            PhaseNode { node, tags: self.tags_of(node), children: [links.ord, unord], parent: links.parent }
        }));
        let tagged = nodes.iter().map(|changed| (arena.handle(changed.node), changed.tags.tags)).collect();
        let phase = Phase {
            kind,
            potential: self.potential(),
            tagged,
            nodes,
            checks: self.account.claim_checker.take_checks(),
        };
        self.phases.get_or_insert_default().push(phase);
    }

    /// Adds the claims that have just been broken to the violations, and logs them. Returns how many
    /// violations there were before.
    fn collect_violations(&mut self) -> usize {
        let known = self.violations.len();
        let broken = std::mem::take(&mut self.account.claim_checker.newly_violated);
        if self.why_nothing_is_judged().is_none() {
            for index in
                broken.into_iter().filter(|&index| self.analysis.claims()[index].expected == Expected::Holds)
            {
                let violation = self.violation_of(index);
                self.violations.extend(violation);
            }
        } else if self.violations.iter().all(|violation| violation.claim != SAME_HEAP) {
            self.violations.extend(self.last().map(Violation::of_other_heap));
        }
        for violation in &mut self.violations[known..] {
            violation.mismatch = self.mismatch.as_ref().map(|mismatch| mismatch.words.clone());
        }
        self.log_violations(&self.violations[known..]);
        known
    }

    /// Reports the violations of an operation that is over, closes its span, and only then panics if that is asked for.
    #[cold]
    pub(super) fn report(&mut self, node: Id) {
        let known = self.collect_violations();
        if self.log.is_open() {
            self.log_operation(node);
            self.close_span();
        }
        if let Some(violation) = self.violations.get(known).filter(|_| self.panics) {
            panic!("{}: {violation}", self.analysis.name());
        }
    }

    #[inline]
    fn inserted(&mut self, node: Id) {
        self.account.items += 1;
        if self.log.is_open() {
            self.log_inserted(node);
        }
    }

    #[inline]
    fn deleted(&mut self) {
        self.account.items -= 1;
        self.op.has_deleted = true;
    }

    /// Gives up an operation in which a comparison panicked. The heap has kept all of its items.
    #[cold]
    fn abandon(&mut self) {
        self.account.items += u64::from(self.op.has_deleted);
        // No bound covers the lost operation, so the potential that it left is granted.
        self.totals.grant(self.account.potential - self.op.before);
        self.account.claim_checker.abandon_operation();
        self.close_span();
    }
}
