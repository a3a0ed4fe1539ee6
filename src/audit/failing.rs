//! A trace on which someone's heap fails, and how it is made short.

use std::time::Duration;

use super::jury::{Candidates, Jury};
use super::portable::whatever_the_ties;
use super::suspect::{Looks, Purpose, Script, Suspect, Usage};
use crate::check::replay::shrink::shrink_trace;
use crate::error::Result;
use crate::trace::Op;

/// The most operations that are replayed to shrink a failure.
const SHRINKING_EFFORT: usize = 150_000;

/// A trace that a heap has run, with what came of it.
pub struct Run {
    /// The trace.
    pub ops: Vec<Op>,
    /// When the nodes were asked for.
    pub looks: Looks,
    /// Its judges.
    pub jury: Jury,
    /// What else the run has shown.
    pub usage: Usage,
    /// See [`Script::expected_time`].
    expected_time: Duration,
}

impl Run {
    /// Has a heap run a trace.
    pub fn of(
        suspect: &mut dyn Suspect,
        script: Script<'_>,
        mut jury: Jury,
        purpose: Purpose,
    ) -> Result<Self> {
        let mut usage = suspect.run(script, &mut jury, purpose)?;
        let expected_time = match script.expected_time.is_zero() {
            true => Duration::ZERO,
            false => usage.clock_time.unwrap_or(script.expected_time),
        };
        let ops = usage.as_taken.take().unwrap_or_else(|| script.ops.to_vec());
        Ok(Self { ops, looks: script.looks, jury, usage, expected_time })
    }

    /// A part of the trace on which the same claim breaks first, found by running the suspect again and again.
    pub fn shrunk(self, suspect: &mut dyn Suspect) -> Self {
        let claim_of = |jury: &Jury| jury.cause().map(|cause| cause.claim);
        let claim = claim_of(&self.jury);
        let candidates = self.jury.alone_with_leader();
        let rerun = |suspect: &mut dyn Suspect, ops: &[Op], purpose| {
            let expected_time = self.expected_time.mul_f64(ops.len() as f64 / self.ops.len().max(1) as f64);
            let mut jury = Jury::new(&candidates).ok()?;
            jury.ends_at_broken_rule = true;
            let run =
                Self::of(suspect, Script { ops, looks: self.looks, expected_time }, jury, purpose).ok()?;
            Some(run).filter(|run| claim_of(&run.jury) == claim)
        };
        let mut failing_prefix = |ops: &[Op]| {
            if suspect.should_stop(Purpose::Shrinking) || whatever_the_ties(ops.to_vec()).len() < ops.len() {
                return None;
            }
            let line = rerun(suspect, ops, Purpose::Shrinking)?.jury.cause()?.line;
            let line = line.map_or(ops.len(), |line| line as usize);
            // A program that dies may lose rows that it had not yet flushed, and then seems to fail earlier than it does.
            let prefix_fails = line < ops.len() && rerun(suspect, &ops[..line], Purpose::Shrinking).is_some();
            Some(if prefix_fails { line } else { ops.len() })
        };
        let Some(length) = failing_prefix(&self.ops) else { return self };
        let short = shrink_trace(self.ops[..length].to_vec(), SHRINKING_EFFORT, &mut failing_prefix);
        // The verdict rests on a run with full patience. If the short trace does not fail then, the long one stands.
        rerun(suspect, &short, Purpose::Testing).unwrap_or(self)
    }
}

impl Jury {
    /// The candidates with which the verdict of this jury can be had again at the least cost.
    fn alone_with_leader(&self) -> Candidates {
        let analyses = Vec::from_iter(self.leader().map(|audit| audit.analysis().clone()));
        Candidates { analyses, is_first_chosen: self.chosen().is_some() }
    }
}
