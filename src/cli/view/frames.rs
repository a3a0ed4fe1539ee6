//! The pictures of one operation, a *frame* for each phase, with the checks that were made in it.

use std::collections::BTreeSet;

use serde::Serialize;

use super::painter::{Painter, Picture, ROOM};
use super::playback::{Caption, Playback};
use super::survey::Highlight;
use super::working::Baseline;
use crate::accountant::claims::claim_checker::Check;
use crate::accountant::claims::entry::Entry;
use crate::accountant::claims::seen::Mark;
use crate::accountant::phases::{Phase, PhaseKind};
use crate::heap::arena::Id;
use crate::words::rounded;

/// How many phases are drawn at the start of a long operation, and how many at its end.
const PHASES_AT_EACH_END: usize = 24;
/// How many are drawn at each end of an operation that the user asks for. With more, a browser could not open the page.
const PHASES_AT_EACH_END_IF_WANTED: usize = 10_000;
/// How many of a phase's last checks are listed. They include the operation's bound.
const CHECKS: usize = 80;

/// The forest at one moment of an operation.
#[derive(Serialize)]
pub struct Frame {
    /// The number of its phase, counted from 1. The forest before the operation has 0.
    phase: usize,
    kind: &'static str,
    title: String,
    potential: f64,
    /// The trees.
    #[serde(flatten)]
    pub picture: Picture,
    checks: Vec<ShownCheck>,
    /// How many phases just before it are not drawn.
    left_out: usize,
}

/// A claim's index, its two sides, and whether it held.
#[derive(PartialEq, Serialize)]
struct ShownCheck(usize, f64, f64, bool);

impl ShownCheck {
    fn of(claim: usize, mark: Mark, held: bool) -> Self {
        Self(claim, rounded(mark.value), rounded(mark.bound), held)
    }
}

/// What is to be drawn of one operation.
pub struct FrameRequest<'a> {
    /// Its numbers.
    pub entry: &'a Entry,
    /// Whether the forest before it gets a frame, if it has several phases.
    pub shows_start: bool,
    /// Whether the user asked for it, so that its middle phases are drawn too.
    pub is_wanted: bool,
    /// The checks in it that must be shown.
    pub highlights: Vec<Highlight>,
}

impl FrameRequest<'_> {
    /// The indices of the phases to draw: both ends, each phase in which a claim fails, and the first that has a highlight.
    fn phases_to_draw(&self, phases: &[Phase]) -> BTreeSet<usize> {
        let at_each_end = if self.is_wanted { PHASES_AT_EACH_END_IF_WANTED } else { PHASES_AT_EACH_END };
        let is_drawn = |&index: &usize| {
            let is_near_an_end = index < at_each_end || index + at_each_end >= phases.len();
            is_near_an_end || phases[index].checks.iter().any(|check| !check.held)
        };
        let highlighted = self.highlights.iter().filter_map(|highlight| {
            phases.iter().position(|phase| phase.checks.iter().any(|check| highlight.is(check)))
        });
        (0..phases.len()).filter(is_drawn).chain(highlighted).collect()
    }

    /// The last checks of a phase. Of the earlier ones, each claim keeps its first that failed or is a highlight.
    fn checks_of(&self, phase: &Phase) -> Vec<ShownCheck> {
        let (earlier, last) = phase.checks.split_at(phase.checks.len().saturating_sub(CHECKS));
        let matters =
            |check: &&Check| !check.held || self.highlights.iter().any(|highlight| highlight.is(check));
        let mut listed = BTreeSet::new();
        let kept = earlier.iter().filter(matters).filter(|check| listed.insert((check.claim, check.held)));
        kept.chain(last).map(|check| ShownCheck::of(check.claim, check.mark, check.held)).collect()
    }

    /// Adds to the last frame the highlights that no phase has. The auditor makes those checks, after the operation.
    fn add_auditors_checks(&self, frames: &mut [Frame]) {
        for &Highlight { claim, mark, held } in &self.highlights {
            let check = ShownCheck::of(claim, mark, held);
            let is_shown = frames.iter().any(|frame| frame.checks.contains(&check));
            if let Some(last) = frames.last_mut().filter(|_| !is_shown) {
                last.checks.push(check);
            }
        }
    }

    /// Plays the operation to its end, and returns its frames. Also returns its nodes as they were before it.
    pub fn draw(&self, playback: &mut Playback<'_>, painter: &mut Painter<'_>) -> (Vec<Frame>, Baseline) {
        let phases = playback.phases();
        let touched = phases.iter().flat_map(|phase| &phase.nodes).map(|touched| touched.node);
        let touched = BTreeSet::from_iter(touched.chain([playback.target]));
        let baseline = Baseline::of(&playback.board, touched.iter().copied());
        // One focus for the whole operation keeps its pictures steady, if it is small enough.
        let mut focus: Vec<Id> = if touched.len() <= ROOM { Vec::from_iter(touched) } else { Vec::new() };

        let mut frames = Vec::new();
        if self.shows_start && phases.len() > 1 {
            let picture = painter.picture(&playback.board, &baseline, &focus, &[playback.target]);
            frames.push(Frame::new(0, Caption::before(), self.entry.potential_before, picture));
        }
        let drawn = self.phases_to_draw(phases);
        let mut left_out = 0;
        for (index, phase) in phases.iter().enumerate() {
            let Some(caption) = playback.advance(drawn.contains(&index)) else {
                left_out += 1;
                continue;
            };
            if phase.kind == PhaseKind::End && focus.is_empty() {
                // The page opens on this picture, so it shows the nodes that matter most to the sum.
                focus = baseline.changed(&playback.board).into_iter().map(|(id, _)| id).collect();
            }
            let picture = painter.picture(&playback.board, &baseline, &focus, &playback.outlined_in(phase));
            let frame = Frame {
                checks: self.checks_of(phase),
                ..Frame::new(index + 1, caption, phase.potential, picture)
            };
            frames.push(frame.after_gap(std::mem::take(&mut left_out)));
        }
        self.add_auditors_checks(&mut frames);
        (frames, baseline)
    }
}

impl Frame {
    fn new(phase: usize, caption: Caption, potential: f64, picture: Picture) -> Self {
        let Caption { kind, sentence: title } = caption;
        Self { phase, kind, title, potential: rounded(potential), picture, checks: Vec::new(), left_out: 0 }
    }

    /// Notes that so many phases just before this frame are not drawn.
    fn after_gap(mut self, left_out: usize) -> Self {
        if left_out > 0 {
            self.title += &format!(" This comes after {left_out} phases that are left out.");
        }
        Self { left_out, ..self }
    }
}
