//! The commands that run workloads and give verdicts on claims.

use std::path::Path;

use serde::Serialize;

use super::args::{CheckArgs, MergeArgs, Verdicts, VerifyArgs};
use super::campaign::shards::ShardRecord;
use super::campaign::{Campaign, Effort, shards, witness};
use super::ending::write_last_line;
use super::files::write_whole;
use super::report::statements::Standing;
use super::report::{overviews, summary};
use super::{Console, campaign, load_all, report, tell};
use crate::accountant::analysis::{Analysis, builtin};
use crate::accountant::claims::conclusion::Conclusion;
use crate::accountant::claims::statement::Expected;
use crate::check::progress::Progress;
use crate::check::replay::machine::Auditing;
use crate::check::verdict::outcome::{MustArise, Outcome};
use crate::error::{Result, printable};
use crate::trace::input::Input;
use crate::words::{count, counted, paragraph};

/// How to get at a witness.
pub const WITNESS_HINT: &str =
    "To see a bound's worst case: rpcheck witness CLAIM -a ANALYSIS | rpcheck ledger - -a ANALYSIS";

/// What a command says of its outcome in text.
pub struct TextReport {
    /// What comes first, unless every claim is asked for.
    pub overview: String,
    /// The sentences just above the last line.
    pub notes: Vec<String>,
    /// The last line, which also decides the exit status.
    pub conclusion: Conclusion,
}

/// How many claims that could have failed have each of these verdicts, as in "3 claims are proved, and 4 held".
pub fn successes(outcome: &Outcome) -> String {
    let with = |standing| {
        let claims = outcome.claims.iter().filter(|claim| claim.expected == Expected::Holds);
        claims.filter(|claim| Standing::of(claim) == standing).count() as u64
    };
    match (with(Standing::Proved), with(Standing::Held)) {
        (0, 0) => "each counterexample came out as expected".to_owned(),
        (0, held) => format!("{} held", counted(held, "claim")),
        (proved, 0) => format!("{} proved for all n", counted(proved, "claim")),
        (proved, held) => {
            format!("{} proved for all n, and {} more held", counted(proved, "claim"), count(held))
        }
    }
}

impl TextReport {
    /// The usual telling: the main bounds, and a last line that counts the claims.
    pub fn of(outcome: &Outcome, gaps: Vec<String>, scope: String) -> Self {
        let conclusion =
            Conclusion { failures: outcome.failures(), gaps, success: successes(outcome), scope };
        Self { overview: overviews::of_bounds(outcome), notes: Vec::new(), conclusion }
    }

    /// Writes it, with every claim if `all` is set.
    pub fn write(&self, outcome: &Outcome, all: bool, console: &mut Console) -> Result<()> {
        if all {
            summary::write_all(&mut console.out, outcome)?;
        } else {
            summary::write_short(&mut console.out, outcome, &self.overview)?;
        }
        for note in outcome.costs.values().chain(&self.notes) {
            write!(console.out, "{}", paragraph(&printable(note), 0))?;
        }
        write_last_line(&self.conclusion, console)
    }
}

impl Verdicts {
    /// Gets an outcome ready to be told: notes the costs of its analyses, and shrinks and saves its violations.
    pub(super) fn prepare(&self, outcome: &mut Outcome, analyses: &[Analysis]) {
        outcome.note_costs(analyses);
        witness::shrink_all(outcome, analyses);
        witness::save_all(outcome, &self.out_dir, |name| {
            analyses.iter().find(|analysis| analysis.name() == name).map(|found| found.source().to_owned())
        });
    }

    /// Sets the exit status, and prints `json` or else the telling of the outcome.
    pub(super) fn give(
        &self,
        json: &impl Serialize,
        outcome: &Outcome,
        telling: &TextReport,
        console: &mut Console,
    ) -> Result<()> {
        self.strictness.set_status(&telling.conclusion, console);
        if self.json {
            return report::write_json(&mut console.out, json);
        }
        telling.write(outcome, self.all, console)
    }

    /// Gives the verdicts of a campaign, and writes its page. Only a whole one is bound to reproduce every recorded refutation.
    fn give_record(
        &self,
        mut record: ShardRecord,
        analyses: &[Analysis],
        html: Option<(&Path, &Campaign)>,
        console: &mut Console,
    ) -> Result<()> {
        self.prepare(&mut record.outcome, analyses);
        let outcome = &record.outcome;
        let gaps = match record.shard {
            None => outcome.gaps(analyses, MustArise::Everything),
            Some(_) => outcome.gaps_of_shard(),
        };
        let shard = record.shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
        let operations = counted(outcome.operations(), "operation");
        let scope = format!("on {operations} (seed {}{shard})", record.campaign.seed);
        let mut telling = TextReport::of(outcome, gaps, scope.clone());
        telling.notes.push(WITNESS_HINT.to_owned());
        for claim in outcome.unreproduced(record.shard.is_none() && outcome.complete) {
            let failure =
                format!("{} {}: the recorded refutation was not reproduced", claim.analysis, claim.id);
            tell(printable(&failure));
            if !claim.is_proved_against_expectation() {
                telling.conclusion.failures.push(failure);
            }
        }
        let printed = self.give(&record, outcome, &telling, console);
        // The page is written even if the reader of standard output has gone away.
        if let Some((path, campaign)) = html {
            let mut closing = format!("\"proved\" is for all n; \"held\" is {scope}.");
            outcome.costs.values().for_each(|costs| closing.extend([" ", costs]));
            write_whole(path, &witness::page(outcome, campaign, &closing)?)?;
        }
        printed
    }
}

/// Runs a campaign, or one shard of it.
pub fn verify(args: &VerifyArgs, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::names().collect::<Vec<_>>())?;
    let budget = args
        .operations
        .map(Effort::Operations)
        .or(args.time.map(Effort::Time))
        .unwrap_or(Effort::usual(&analyses));
    let campaign = Campaign { analyses, seed: args.seed, budget, shard: args.shard };
    let outcome = campaign.run(&Progress::start(campaign.length()))?;
    let record = ShardRecord { campaign: campaign.terms(), shard: args.shard, outcome };
    args.verdicts.give_record(
        record,
        &campaign.analyses,
        args.html.as_deref().map(|path| (path, &campaign)),
        console,
    )
}

/// Joins the shards of a campaign.
pub fn merge(args: &MergeArgs, console: &mut Console) -> Result<()> {
    let mut records = Vec::new();
    for path in &args.files {
        let name = path.to_string_lossy().into_owned();
        records.push((name, report::read_json(Input::open(path)?)?));
    }
    args.verdicts.give_record(shards::merge(records)?, &[], None, console)
}

/// Gives verdicts on one trace or graph.
pub fn check(args: &CheckArgs, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, builtin::RP_HEAPS)?;
    let (input, options) = args.source.open()?;
    let auditing = if args.audit_all { Auditing::ALWAYS } else { Auditing::USUAL };
    let name = if input.name == "-" { "standard input".to_owned() } else { input.name.clone() };
    let (mut outcome, overview) = campaign::check(input, options, &analyses, auditing)?;
    args.verdicts.prepare(&mut outcome, &analyses);
    let operations = counted(outcome.operations() / analyses.len() as u64, "operation");
    let gaps = outcome.gaps(&analyses, MustArise::UsersClaims);
    let telling =
        TextReport { overview, ..TextReport::of(&outcome, gaps, format!("on the {operations} of {name}")) };
    args.verdicts.give(&outcome, &outcome, &telling, console)
}
