//! The commands that run workloads and give verdicts on claims.

use std::path::Path;

use serde::Serialize;

use super::args::{Check, Merge, Verdicts, Verify};
use super::{Console, REFUTED, load_all, tell};
use crate::analysis::{Analysis, builtin};
use crate::campaign::shards::Record;
use crate::campaign::{Budget, Campaign, shards, witness};
use crate::error::{Result, printable};
use crate::files::write_whole;
use crate::progress::Progress;
use crate::replay::machine::Auditing;
use crate::report::{count, summary};
use crate::trace::input::Input;
use crate::verdict::outcome::{MustArise, Outcome};
use crate::verdict::result::ClaimResult;
use crate::{campaign, report};

/// How to get at a witness.
pub const WITNESS_HINT: &str =
    "To replay a witness: rpcheck witness CLAIM -a ANALYSIS | rpcheck check - -a ANALYSIS";

impl Verdicts {
    /// Shrinks and saves the violations, and sets the exit status.
    fn settle(&self, outcome: &mut Outcome, analyses: &[Analysis], console: &mut Console) {
        witness::shrink_all(outcome, analyses);
        witness::save_all(outcome, &self.out_dir, |name| {
            analyses.iter().find(|analysis| analysis.name() == name).map(|found| found.source().to_owned())
        });
        if outcome.claims.iter().any(ClaimResult::is_surprise) {
            console.status = REFUTED;
        }
    }

    pub(super) fn print(
        &self,
        json: &impl Serialize,
        outcome: &Outcome,
        closing: &str,
        console: &mut Console,
    ) -> Result<()> {
        if self.json {
            return report::write_json(&mut console.out, json);
        }
        summary::write(&mut console.out, outcome, self.all)?;
        Ok(writeln!(console.out, "{closing}")?)
    }

    /// Settles an outcome, and prints it as JSON or as a summary that ends with `closing`.
    pub fn give(
        &self,
        mut outcome: Outcome,
        analyses: &[Analysis],
        must_arise: MustArise,
        closing: &str,
        console: &mut Console,
    ) -> Result<()> {
        self.settle(&mut outcome, analyses, console);
        for claim in outcome.claims.iter().filter(|claim| claim.is_proved_against_expectation()) {
            tell(format_args!("{} {}: it is expected to fail, but it is proved", claim.analysis, claim.id));
            console.status = REFUTED;
        }
        self.strictness.refuse(outcome.gaps(analyses, must_arise), console);
        self.print(&outcome, &outcome, closing, console)
    }

    /// The same for a campaign. Only a whole one is bound to reproduce every recorded refutation.
    fn give_record(
        &self,
        mut record: Record,
        analyses: &[Analysis],
        html: Option<&Path>,
        console: &mut Console,
    ) -> Result<()> {
        self.settle(&mut record.outcome, analyses, console);
        for claim in record.outcome.unreproduced(record.shard.is_none() && record.outcome.complete) {
            tell(printable(&format!(
                "{} {}: the recorded refutation was not reproduced",
                claim.analysis, claim.id
            )));
            console.status = REFUTED;
        }
        // One shard need not reach every analysis and every claim. `merge --strict` holds them all to that.
        let gaps = match record.shard {
            None => record.outcome.gaps(analyses, MustArise::Everything),
            Some(_) => record.outcome.gaps(&[], MustArise::Nothing),
        };
        self.strictness.refuse(gaps, console);
        let operations = count(record.outcome.operations());
        let seed = record.campaign.seed;
        let shard = record.shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
        let closing =
            format!("\"proved\" is for all n; \"held\" is on {operations} operations, seed {seed}{shard}.");
        let printed = self.print(&record, &record.outcome, &format!("{closing}\n{WITNESS_HINT}"), console);
        // The page is written even if the reader of standard output has gone away.
        if let Some(path) = html {
            write_whole(path, &witness::page(&record.outcome, analyses, &closing)?)?;
        }
        printed
    }
}

/// Runs a campaign, or one shard of it.
pub fn verify(args: &Verify, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::names().collect::<Vec<_>>())?;
    let budget = args
        .operations
        .map(Budget::Operations)
        .or(args.time.map(Budget::Time))
        .unwrap_or(Budget::usual(&analyses));
    let campaign = Campaign { analyses, seed: args.seed, budget, shard: args.shard };
    let outcome = campaign.run(&Progress::start(campaign.length()))?;
    let record = Record { campaign: campaign.terms(), shard: args.shard, outcome };
    args.verdicts.give_record(record, &campaign.analyses, args.html.as_deref(), console)
}

/// Joins the shards of a campaign.
pub fn merge(args: &Merge, console: &mut Console) -> Result<()> {
    let mut records = Vec::new();
    for path in &args.files {
        let name = path.to_string_lossy().into_owned();
        records.push((name, report::read_json(Input::open(path)?)?));
    }
    args.verdicts.give_record(shards::merge(records)?, &[], None, console)
}

/// Gives verdicts on one trace or graph.
pub fn check(args: &Check, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::main_names().collect::<Vec<_>>())?;
    let (input, options) = args.source.open()?;
    let auditing = if args.audit_all { Auditing::ALWAYS } else { Auditing::USUAL };
    let outcome = campaign::check(input, options, &analyses, auditing)?;
    let operations = count(outcome.operations() / analyses.len() as u64);
    args.verdicts.give(
        outcome,
        &analyses,
        MustArise::UsersClaims,
        &format!("\"held\" means on this file's {operations} operations."),
        console,
    )
}
