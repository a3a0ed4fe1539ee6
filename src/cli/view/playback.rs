//! One operation played again on a board, phase by phase. The accountant has recorded the phases.

use super::board::Board;
use super::words::{Moment, Words};
use crate::accountant::phases::{Phase, PhaseKind};
use crate::check::replay::machine::Machine;
use crate::heap::arena::{Id, NIL};
use crate::heap::event::OpKind;
use crate::trace::Op;
use crate::trace::model::Effect;

/// The operation that a machine has just run, and a board that is on its way through it.
pub struct Playback<'a> {
    machine: &'a Machine,
    op: &'a Op,
    /// The forest after the phases that have been played.
    pub board: Board,
    /// The node that the operation is about, or `NIL`.
    pub target: Id,
    /// The number of phases that have been played.
    played: usize,
}

/// What a phase is, in words.
pub struct Caption {
    /// The word on its button.
    pub kind: &'static str,
    /// What happens in it.
    pub sentence: String,
}

impl Caption {
    /// The caption of the forest as it was before the first phase.
    pub fn before() -> Self {
        Self { kind: "before", sentence: "This is the forest before the operation.".to_owned() }
    }
}

impl<'a> Playback<'a> {
    /// Starts at `board`, which has the forest from before the operation.
    pub fn new(machine: &'a Machine, op: &'a Op, effect: Effect, board: Board) -> Self {
        let target = effect.item.map_or(NIL, |slot| machine.node_at(slot));
        Self { machine, op, board, target, played: 0 }
    }

    /// All phases of the operation.
    pub fn phases(&self) -> &'a [Phase] {
        self.machine.accountant().phases()
    }

    /// Plays the next phase, and returns its caption if that `is_wanted`.
    pub fn advance(&mut self, is_wanted: bool) -> Option<Caption> {
        let phase = self.phases().get(self.played)?;
        if self.played == 0 {
            self.take_names_and_keys();
        }
        let caption = is_wanted.then(|| self.caption(phase));
        if phase.kind == PhaseKind::Disassembly {
            self.board.remove(self.target);
        }
        self.board.advance(phase);
        self.played += 1;
        caption
    }

    /// The nodes that a picture of this phase outlines. The one that the phase is about comes first.
    pub fn outlined_in(&self, phase: &Phase) -> Vec<Id> {
        if self.phases().len() == 1 && phase.nodes.is_empty() {
            return vec![self.target];
        }
        phase.nodes.iter().map(|touched| touched.node).collect()
    }

    /// The accountant never sees names or keys, so the phases do not carry them.
    fn take_names_and_keys(&mut self) {
        match self.op {
            Op::Insert { .. } | Op::DecreaseKey { .. } => self.board.refresh(self.machine, self.target),
            Op::Meld { heap, other } => self.board.rename_heap(other, heap),
            _ => {}
        }
    }

    fn caption(&self, phase: &Phase) -> Caption {
        let heap = self.machine.accountant().analysis().heap();
        let words = Words::of(heap);
        let moment = Moment {
            board: &self.board,
            phase,
            previous: self.phases()[..self.played].last().map(|earlier| earlier.kind),
            target: self.target,
            op: self.op.kind().unwrap_or(OpKind::FindMin),
            delays_cuts: heap.profile().delays_cuts,
        };
        let kind = match phase.kind {
            PhaseKind::Cut => "cut",
            PhaseKind::Step => "step",
            PhaseKind::Disassembly => "disassembly",
            PhaseKind::Match if words.is_unfair_match(&moment) => "unfair match",
            PhaseKind::Match => "match",
            PhaseKind::End => "end",
        };
        Caption { kind, sentence: words.narrate(&moment) }
    }
}
