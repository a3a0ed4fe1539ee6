//! Shows a running heap to the auditor, and holds the accountant to what the auditor finds.

use super::Machine;
use crate::analysis::Measure as M;
use crate::analysis::shape::{Color, Status};
use crate::audit::transition::{self, Transition};
use crate::audit::{Forest, Node, Reading, structure};
use crate::error::quoted;
use crate::heap::arena::{Id, NIL};
use crate::heap::policy::Rules;
use crate::trace::Op;
use crate::trace::model::Effect;

impl<P: Rules> Machine<P> {
    /// The roots of the heap in a slot of the model, in list order. A broken list is cut short.
    pub fn roots(&self, heap: u32) -> Vec<Id> {
        let (arena, roots) = (&self.pool.engine.forest.arena, self.pool.roots_at(self.heaps[heap as usize]));
        let list = std::iter::successors(Some(roots.first), |&id| {
            Some(arena[id].unord).filter(|&id| id != roots.first)
        });
        list.take_while(|&id| id != NIL).take(roots.len).collect()
    }

    /// Every node with its id, in the order of the slots.
    pub fn snapshot(&self) -> impl Iterator<Item = (Id, Node)> + '_ {
        let arena = &self.pool.engine.forest.arena;
        let name = move |id: Id| (id != NIL).then(|| self.model.item(self.slot_at(id)).name.clone());
        arena.live().map(move |id| {
            let (slot, links) = (self.slot_at(id), arena[id]);
            let (item, heap) =
                (self.model.item(slot), self.model.heap_name(self.model.heap_of(slot)).clone());
            let (ord, unord) = (name(links.ord), name(if links.parent == NIL { NIL } else { links.unord }));
            (id, Node { item: item.name.clone(), heap, key: item.key, rank: Some(links.rank), ord, unord })
        })
    }

    /// The snapshot as the auditor sees it.
    pub fn forest(&self) -> Result<Forest, String> {
        Forest::new(self.snapshot().map(|(_, node)| node).collect())
    }

    /// Audits the present forest and, given the one before the last operation, the step between them.
    pub(super) fn audit(&mut self, step: Option<(Forest, &Op, Effect)>) -> Option<Forest> {
        let forest = match self.forest() {
            Ok(forest) => forest,
            Err(detail) => {
                self.record(Reading::exceptions(M::Links, [detail]));
                return None;
            }
        };
        let analysis = self.accountant().analysis().clone();
        let ids = Vec::from_iter(self.pool.engine.forest.arena.live());
        let mut readings = Vec::from(self.read_pointers(&forest, &ids));
        readings.extend(structure::read(&forest, analysis.0.heap, Some(self.accountant().op.kind)));
        // A delayed key decrease leaves its node out of order, and the operation half done.
        let delaying = self.accountant().pending > 0;
        readings.retain(|reading| !(delaying && reading.measure == M::HalfOrder));
        let step = step.filter(|_| !delaying);
        let mut disagreements = self.compare_tags(&forest, &ids);
        // The auditor follows the rules of Sections 2 and 3, so it cannot follow a heap of Section 4.
        if let Some((before, op, effect)) = step.filter(|_| analysis.0.heap.shape_fixes_ranks()) {
            let item = effect.item.map(|slot| &self.model.item(slot).name);
            let seen = transition::follow(before, op, item, &forest, &analysis.0);
            disagreements.extend(self.compare_counts(&seen));
            readings.extend(seen.readings);
        }
        readings.push(Reading::exceptions(M::TagsAgree, disagreements));
        readings.into_iter().for_each(|reading| self.record(reading));

        let marked = |&x: &usize| {
            if analysis.0.heap.is_type2() {
                forest.status(x) == Status::Bad
            } else {
                forest.color(x) == Color::Red
            }
        };
        self.census.nodes += ids.len() as u64;
        self.census.red_or_bad += forest.live().filter(marked).count() as u64;
        Some(forest)
    }

    /// What a snapshot does not show: the parent pointers and the root lists.
    fn read_pointers(&self, forest: &Forest, ids: &[Id]) -> [Reading; 2] {
        let arena = &self.pool.engine.forest.arena;
        let astray =
            forest.live().filter(|&x| arena[ids[x]].parent != forest.parent[x].map_or(NIL, |p| ids[p]));
        let mut mislinked =
            Vec::from_iter(astray.map(|x| format!("{} has the wrong parent pointer", forest.name(x))));
        let (mut listed, mut not_least) = (Vec::new(), Vec::new());
        for heap in self.model.heap_slots() {
            let roots = self.roots(heap);
            let name = || quoted(self.model.heap_name(heap));
            if roots.iter().any(|&id| arena.key(id) < arena.key(roots[0])) {
                not_least.push(format!("the first root of {} is not its least", name()));
            }
            let closed = roots.last().is_none_or(|&last| arena[last].unord == roots[0]);
            if !closed || roots.iter().any(|&id| self.model.heap_of(self.slot_at(id)) != heap) {
                mislinked.push(format!("the root list of {} is no circle of its own roots", name()));
            }
            listed.extend(roots);
        }
        listed.sort_unstable();
        if ids.len() != self.model.total() || !listed.into_iter().eq(forest.roots().map(|x| ids[x])) {
            mislinked.push("the root lists do not hold every item exactly once".to_owned());
        }
        // Several heaps can be at fault, and the model lists them in no fixed order.
        mislinked.sort();
        not_least.sort();
        [Reading::exceptions(M::Links, mislinked), Reading::exceptions(M::MinFirst, not_least)]
    }

    fn compare_tags(&self, forest: &Forest, ids: &[Id]) -> Vec<String> {
        let accountant = self.accountant();
        let potentials = forest.potentials(&accountant.analysis().0.potential);
        let differs = |x: usize| {
            let tags = accountant.tags_of(ids[x]);
            let kept = (
                tags.color,
                tags.status,
                tags.fresh,
                i64::from(tags.rank),
                accountant.potential_units(Some(ids[x])),
            );
            let due = (forest.color(x), forest.status(x), false, forest.rank(Some(x)), potentials[x]);
            (kept != due)
                .then(|| format!("{}: the accountant has {kept:?}, the auditor {due:?}", forest.name(x)))
        };
        let pending = self.pool.engine.forest.next_pending.iter().filter(|&&next| next != NIL).count() as i64;
        let held = pending * accountant.analysis().0.potential.pending_units;
        let total_differs = accountant.potential_units(None) != potentials.iter().sum::<i64>() + held;
        forest
            .live()
            .filter_map(differs)
            .chain(total_differs.then(|| "the potentials differ".to_owned()))
            .collect()
    }

    fn compare_counts(&self, seen: &Transition) -> Option<String> {
        let (accountant, deletion) = (self.accountant(), seen.deletion);
        let counts = deletion.map(|_| accountant.deletion.counts);
        let kept = (accountant.op.half_cost, counts.map(|c| (c.k, c.h, c.matches, c.net)));
        let half_cost = seen.half_cost(accountant.op.kind, accountant.analysis().0.heap);
        let due = (half_cost, deletion.map(|d| (d.k, d.h, seen.matches, d.disassembled - d.before)));
        (kept != due).then(|| {
            format!("twice the cost, k, h, matches and disassembly: the accountant has {kept:?}, the auditor {due:?}")
        })
    }
}
