//! The commands that run workloads and give verdicts on claims.

use super::args::{Audit, Check, Verdicts, Verify};
use super::{Console, REFUTED, load_all, tell};
use crate::analysis::{Analysis, builtin};
use crate::campaign::{self, Campaign, witness};
use crate::error::Result;
use crate::progress::Progress;
use crate::replay::outcome::{ClaimResult, Outcome};
use crate::replay::{Auditing, foreign};
use crate::report::{self, count, summary};
use crate::trace::input::Input;

/// How to get at a witness.
pub const WITNESS_HINT: &str =
    "To replay a witness: rpcheck witness CLAIM -a ANALYSIS | rpcheck check - -a ANALYSIS";

impl Verdicts {
    /// Shrinks and saves the violations, sets the exit status, and prints the outcome as JSON or
    /// as a summary that ends with `closing`.
    pub fn give(
        &self,
        mut outcome: Outcome,
        analyses: &[Analysis],
        closing: &str,
        console: &mut Console,
    ) -> Result<()> {
        witness::shrink_all(&mut outcome, analyses);
        witness::save_all(&mut outcome, &self.out_dir, |name| {
            analyses
                .iter()
                .find(|analysis| analysis.name() == name)
                .map_or(name, |found| &found.0.source)
                .to_owned()
        });
        if outcome.claims.iter().any(ClaimResult::is_surprise) {
            console.status = REFUTED;
        }
        if self.json {
            return report::write_json(&mut console.out, &outcome);
        }
        summary::write(&mut console.out, &outcome, self.all)?;
        Ok(writeln!(console.out, "{closing}")?)
    }
}

pub fn verify(args: &Verify, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::names().collect::<Vec<_>>())?;
    let campaign = Campaign { operations: Campaign::usual_operations(&analyses), analyses, seed: args.seed };
    let outcome = campaign.run(&Progress::start(campaign.operations))?;
    for claim in outcome.unreproduced() {
        tell(format_args!("{} {}: the recorded refutation was not reproduced", claim.analysis, claim.id));
        console.status = REFUTED;
    }
    let closing = format!(
        "\"proved\" is for all n; \"held\" is on {} operations, seed {}.\n{WITNESS_HINT}",
        count(outcome.operations()),
        args.seed
    );
    args.verdicts.give(outcome, &campaign.analyses, &closing, console)
}

pub fn check(args: &Check, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::RP_HEAPS)?;
    let (input, options) = args.source.open()?;
    let auditing = if args.audit_all { Auditing::ALWAYS } else { Auditing::USUAL };
    let outcome = campaign::check(input, options, &analyses, auditing)?;
    let operations = count(outcome.operations() / analyses.len() as u64);
    args.verdicts.give(
        outcome,
        &analyses,
        &format!("\"held\" means on this file's {operations} operations."),
        console,
    )
}

pub fn audit(args: &Audit, console: &mut Console) -> Result<()> {
    let (outcome, operations) = foreign::audit(Input::open(&args.file)?, &args.one.load()?)?;
    let closing = match &outcome.first_broken {
        Some(claim) => {
            format!("The audit stopped at operation {}. Look at {claim} first.", count(operations))
        }
        None => format!("\"held\" means on these {} operations.", count(operations)),
    };
    Verdicts { json: args.json, all: args.all, out_dir: Default::default() }.give(
        outcome,
        &[],
        &closing,
        console,
    )
}
