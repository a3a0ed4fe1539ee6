//! A copy of the heaps, and the calls that take it on from there.
//!
//! Neither holds a name or the reference queue, so a checkpoint takes a fraction of a machine's memory.

use std::cmp::Reverse;

use super::carry_out::Resolved;
use super::machine::Machine;
use super::pool::{Pool, root_list};
use super::tie_lines::TieLines;
use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::heap::variants::Heap;
use crate::trace::Op;
use crate::trace::model::Effect;

/// What a run does to its heaps.
#[derive(Clone, Copy)]
pub enum HeapCall {
    /// Asks the next deletion to match two nodes.
    Choose([Id; 2]),
    /// Has the heaps compare keys alone from now on.
    LeaveTies,
    /// Runs an operation.
    Run(Resolved),
}

impl Machine {
    /// What the machine has just done to its heaps for a line that had this effect.
    #[inline]
    pub fn steps_of(&self, op: &Op, effect: Effect) -> impl Iterator<Item = HeapCall> {
        // A delete-min may have been run as a delete, so the accountant is asked what it was.
        let run = op.kind().map(|_| HeapCall::Run(self.resolve(self.accountant().last_kind(), effect)));
        let tie = matches!(op, Op::Tie { .. }).then_some(HeapCall::LeaveTies);
        let chosen = if run.is_some() { &self.match_lines.offered[..] } else { &[] };
        chosen.iter().copied().map(HeapCall::Choose).chain(run).chain(tie)
    }
}

/// The heaps of a machine at one moment.
#[derive(Clone)]
pub struct Checkpoint {
    pool: Pool<Heap>,
    nodes: Vec<Id>,
    heaps: Vec<u32>,
    tie_lines: TieLines,
}

impl Checkpoint {
    /// The machine's heaps as they are now.
    pub fn of(machine: &Machine) -> Self {
        let mut pool = machine.pool.clone();
        // Replays from the checkpoint must not repeat what the run has logged.
        pool.engine.forest.observer.silence();
        Self {
            pool,
            nodes: machine.nodes.clone(),
            heaps: machine.heaps.clone(),
            tie_lines: machine.tie_lines,
        }
    }

    /// Takes the heaps through these steps, with only the accountant looking on. Returns false if their links break.
    pub fn run(&mut self, steps: &[HeapCall]) -> bool {
        for &step in steps {
            match step {
                HeapCall::Choose(pair) => self.pool.engine.forest.chosen_pairs.push(pair),
                HeapCall::LeaveTies => self.tie_lines.leave_ties_to(&mut self.pool),
                HeapCall::Run(resolved) => {
                    resolved.carry_out(&mut self.pool, &mut self.nodes, &mut self.heaps);
                    self.pool.engine.forest.chosen_pairs.clear();
                }
            }
            if self.pool.observer().found_broken_links() {
                return false;
            }
        }
        true
    }

    /// Takes the heaps through these steps. Returns the test case of the last operation, on the forest that its heap had.
    pub fn test_case_after(mut self, steps: &[HeapCall]) -> Option<TestCase> {
        let (&HeapCall::Run(last), earlier) = steps.split_last()? else { return None };
        // The links of a broken heap cannot be followed safely.
        if !self.run(earlier) {
            return None;
        }
        (last.op != OpKind::MakeHeap).then(|| self.test_case(last))?
    }

    fn test_case(&self, Resolved { op, effect, .. }: Resolved) -> Option<TestCase> {
        let heap = self.heaps[effect.heap as usize];
        // Only the order of the keys matters, so each item's place in that order serves as its key.
        let mut keys = Vec::from_iter(self.pool.iter(self.pool.id_at(heap)).ok()?.map(|(_, &key, _)| key));
        keys.sort_unstable();
        let named = effect.item.filter(|_| matches!(op, OpKind::DecreaseKey | OpKind::Delete));
        let arena = &self.pool.engine.forest.arena;
        // A tournament can have a node of rank -1 too.
        let is_one_tree = *self.pool.observer().analysis().heap() == Heap::OneTree;
        let flag = |id: Id| {
            let mark = self.pool.engine.forest.is_marked(id).then_some(Flag::Marked);
            mark.or((arena[id].rank == UNFAIR_LOSER && is_one_tree).then_some(Flag::UnfairLoser))
        };
        let (mut blueprint, node) = Blueprint::copy(
            &root_list(&self.pool, heap),
            |id| [arena[id].ord, arena[id].unord],
            |id| keys.partition_point(|key| key <= arena.key(id)) as u32,
            flag,
            named.map_or(NIL, |slot| self.nodes[slot as usize]),
        );
        // After a `tie` line keys can be equal, which a test case's must not be. Parents have the higher numbers,
        // and so has the first root, so these go first.
        let mut by_key = Vec::from_iter(1..=blueprint.len());
        by_key.sort_by_key(|&id| (blueprint.keys[id], Reverse(id)));
        (1..).zip(by_key).for_each(|(place, id)| blueprint.keys[id] = place);
        Some(TestCase { blueprint, action: Action { op, node } })
    }
}
