//! Shows a running heap to the auditor, and holds the accountant to what the auditor finds.

use super::machine::Machine;
use super::pool::root_list;
use crate::accountant::account::DeletionCounts;
use crate::accountant::claims::shared::{HALF_ORDER, LINKS, MIN_FIRST, TAGS_AGREE};
use crate::accountant::node_tags::NodeTags;
use crate::check::auditor::common::{AuditedStep, Transition};
use crate::check::auditor::reading::Reading;
use crate::check::auditor::snapshot::{Snapshot, SnapshotNode};
use crate::error::quoted;
use crate::heap::arena::{Id, NIL};
use crate::heap::policy::Rules;
use crate::trace::Op;
use crate::trace::model::Effect;

/// Some of the trees.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    /// Its number.
    pub index: u8,
    /// By node, the number of its share. A node beyond the end is in share 0.
    pub of_nodes: &'a [u8],
}

impl Share<'_> {
    /// Every tree.
    pub const ALL: Self = Self { index: 0, of_nodes: &[] };

    fn has(self, node: Id) -> bool {
        self.of_nodes.get(node as usize).copied().unwrap_or(0) == self.index
    }
}

impl<P: Rules> Machine<P> {
    /// The roots of the heap in a slot of the model, in list order. A broken list is cut short.
    pub fn roots(&self, heap: u32) -> Vec<Id> {
        root_list(&self.pool, self.heaps[heap as usize])
    }

    /// Every node with its id, in the order of the slots.
    pub fn snapshot(&self) -> impl Iterator<Item = (Id, SnapshotNode)> + '_ {
        self.pool.engine.forest.arena.live().map(|id| (id, self.describe(id)))
    }

    /// A node as a snapshot shows it.
    fn describe(&self, id: Id) -> SnapshotNode {
        let arena = &self.pool.engine.forest.arena;
        let name = |id: Id| (id != NIL).then(|| self.model.item(self.slot_at(id)).name.clone());
        let slot = self.slot_at(id);
        let item = self.model.item(slot);
        let links = arena[id];
        SnapshotNode {
            item: item.name.clone(),
            heap: self.model.heap_name(self.model.heap_of(slot)).clone(),
            key: item.key,
            rank: Some(links.rank),
            ord: name(links.ord),
            // In a root this link holds the root list, which is no part of a snapshot.
            unord: name(if links.parent == NIL { NIL } else { links.unord }),
            marked: self.accountant().analysis().heap().mark_of(&self.pool.engine.forest, id),
        }
    }

    /// The snapshot as the auditor sees it.
    pub fn forest(&self) -> Result<Snapshot, String> {
        Snapshot::new(self.snapshot().map(|(_, node)| node).collect())
    }

    /// Deals the trees out to at most so many shares, and gives the share of each node. A node that no root leads
    /// to is in share 0, whose audit then finds what is wrong with it.
    pub(super) fn deal(&self, shares: u8) -> Vec<u8> {
        let arena = &self.pool.engine.forest.arena;
        // Only where a meld plays matches does a rule relate one tree of a heap to another.
        let keeps_heaps_whole = self.accountant().analysis().heap().profile().matches_on_meld;
        let slots = arena.live().last().map_or(0, |last| last as usize + 1);
        let mut of_nodes = vec![0; slots];
        let mut is_dealt = vec![false; slots];
        let mut dealt = 0;
        let mut heaps = Vec::from_iter(self.model.heap_slots());
        heaps.sort_unstable();
        for heap in heaps {
            let before_heap = dealt;
            for root in self.roots(heap) {
                let earlier = if keeps_heaps_whole { before_heap } else { dealt };
                let share = (earlier * usize::from(shares) / slots) as u8;
                let mut waiting = vec![root];
                while let Some(node) = waiting.pop() {
                    // Broken links may lead anywhere, and in circles.
                    if arena.is_live(node) && !std::mem::replace(&mut is_dealt[node as usize], true) {
                        of_nodes[node as usize] = share;
                        dealt += 1;
                        waiting.extend([arena[node].ord, if node == root { NIL } else { arena[node].unord }]);
                    }
                }
            }
        }
        of_nodes
    }

    /// Audits some of the present trees and, given the one before the last operation, the step between them.
    pub(super) fn audit(
        &mut self,
        share: Share<'_>,
        step: Option<(Snapshot, &Op, Effect)>,
    ) -> Option<Snapshot> {
        let ids = Vec::from_iter(self.pool.engine.forest.arena.live().filter(|&id| share.has(id)));
        let forest = match Snapshot::new(ids.iter().map(|&id| self.describe(id)).collect()) {
            Ok(forest) => forest,
            Err(detail) => {
                self.record(Reading::exceptions(LINKS, [detail]));
                return None;
            }
        };
        let analysis = self.accountant().analysis().clone();
        let mut readings = Vec::from(self.read_pointers(share, &forest, &ids));
        let auditor = analysis.heap().auditor();
        readings.extend(auditor.structure(&forest, self.accountant().last_kind()));
        // A delayed key decrease leaves its node out of order, and the operation half done.
        let is_half_done = self.accountant().has_delayed_cuts();
        readings.retain(|reading| !(is_half_done && reading.measure == HALF_ORDER));

        let mut costly = 0;
        let tags = forest.live().map(|x| auditor.tags(&forest, x, analysis.potential()));
        let mut disagreements =
            self.compare_tags(share, &forest, tags.inspect(|node| costly += u64::from(node.is_costly)), &ids);
        // Where shapes do not fix ranks, there is no rule by which to follow an operation.
        let step = step.filter(|_| !is_half_done && analysis.heap().profile().shape_fixes_ranks);
        if let Some((before, op, effect)) = step {
            let item = effect.item.map(|slot| &self.model.item(slot).name);
            let order = analysis.ordered_like().auditor().specification();
            let seen = auditor.follow(
                before,
                &AuditedStep {
                    op,
                    item,
                    after: &forest,
                    function: analysis.potential(),
                    prices: analysis.prices(),
                    order,
                    allows_variants: false,
                },
            );
            disagreements.extend(self.compare_counts(&seen));
            readings.extend(seen.readings);
        }
        readings.push(Reading::exceptions(TAGS_AGREE, disagreements));
        for reading in readings {
            self.record(reading);
        }
        self.census.nodes += ids.len() as u64;
        self.census.red_or_bad += costly;
        Some(forest)
    }

    /// Checks what a snapshot does not show: the parent pointers and the root lists.
    fn read_pointers(&self, share: Share<'_>, forest: &Snapshot, ids: &[Id]) -> [Reading; 2] {
        let arena = &self.pool.engine.forest.arena;
        let astray =
            forest.live().filter(|&x| arena[ids[x]].parent != forest.parent[x].map_or(NIL, |p| ids[p]));
        let mut mislinked =
            Vec::from_iter(astray.map(|x| format!("{} has the wrong parent pointer", forest.name(x))));
        let mut listed = Vec::new();
        let mut not_least = Vec::new();
        for heap in self.model.heap_slots() {
            let roots = self.roots(heap);
            let name = || quoted(self.model.heap_name(heap));
            listed.extend(roots.iter().copied().filter(|&root| share.has(root)));
            // A whole root list is checked with the share of its first root.
            if !roots.first().is_some_and(|&first| share.has(first)) {
                continue;
            }
            if roots.iter().any(|&id| arena.key(id) < arena.key(roots[0])) {
                not_least.push(format!("the first root of {} is not its least", name()));
            }
            let closed = roots.last().is_none_or(|&last| arena[last].unord == roots[0]);
            if !closed || roots.iter().any(|&id| self.model.heap_of(self.slot_at(id)) != heap) {
                mislinked.push(format!("the root list of {} is no circle of its own roots", name()));
            }
        }
        listed.sort_unstable();
        if arena.live().count() != self.model.total()
            || !listed.into_iter().eq(forest.roots().map(|x| ids[x]))
        {
            mislinked.push("the root lists do not hold every item exactly once".to_owned());
        }
        // Several heaps can be at fault, and the model lists them in no fixed order.
        mislinked.sort();
        not_least.sort();
        [Reading::exceptions(LINKS, mislinked), Reading::exceptions(MIN_FIRST, not_least)]
    }

    /// Describes each node whose tags differ between the accountant and the auditor, whose tags are `due`,
    /// and any difference between their total potentials.
    fn compare_tags(
        &self,
        share: Share<'_>,
        forest: &Snapshot,
        due: impl Iterator<Item = NodeTags>,
        ids: &[Id],
    ) -> Vec<String> {
        let accountant = self.accountant();
        let mut differences = Vec::new();
        // The other nodes count as the accountant has them. They are compared when their own share is audited.
        let others = self.pool.engine.forest.arena.live().filter(|&id| !share.has(id));
        let mut total: i64 = others.map(|id| accountant.tags_of(id).units).sum();
        for (x, due) in due.enumerate() {
            total += due.units;
            let kept = accountant.tags_of(ids[x]);
            if kept != due {
                differences
                    .push(format!("{}: the accountant has {kept:?}, the auditor {due:?}", forest.name(x)));
            }
        }
        // A snapshot does not show delayed key decreases, so the potential set aside for them is added here.
        let waiting = self.pool.engine.forest.next_pending.iter().filter(|&&next| next != NIL).count() as i64;
        let set_aside = waiting * accountant.analysis().potential().pending_units;
        if accountant.potential_units() != total + set_aside {
            differences.push("the potentials differ".to_owned());
        }
        differences
    }

    /// Describes the difference, if the accountant and the auditor counted the last operation differently.
    fn compare_counts(&self, seen: &Transition) -> Option<String> {
        let accountant = self.accountant();
        let due_deletion = seen.deletion.map(|deletion| DeletionCounts {
            k: deletion.k,
            h: deletion.h,
            matches: seen.matches,
            disassembly: deletion.disassembled - deletion.before,
        });
        let kept = (accountant.last_cost(), due_deletion.map(|_| accountant.last_deletion()));
        let due = (seen.cost(), due_deletion);
        (kept != due).then(|| format!("the accountant has {kept:?}, the auditor {due:?}"))
    }
}
