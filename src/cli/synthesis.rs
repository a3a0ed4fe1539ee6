//! The command that searches for potentials.

use std::collections::BTreeMap;
use std::path::Path;

use super::args::SynthesizeArgs;
use super::ending::write_last_line;
use super::files::write_whole;
use super::proofs::ON_THE_RULES;
use super::verdicts::TextReport;
use super::{Console, report, tell};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::conclusion::Conclusion;
use crate::accountant::claims::coverage::{Coverage, Topic};
use crate::check::progress::Progress;
use crate::check::verdict::outcome::MustArise;
use crate::error::{Error, Result, bail};
use crate::heap::variants::rank_pairing::RankPairing;
use crate::prove::synthesis::classes::Classes;
use crate::prove::synthesize::Objective;
use crate::prove::{rule_map, synthesize};

/// Searches under every rank rule and order of matches, and prints the map.
fn map_all_rules(goal: &Objective, args: &SynthesizeArgs, console: &mut Console) -> Result<()> {
    if let Some(folder) = &args.output {
        if folder == Path::new("-") {
            bail!("with --all-rules, --output writes a folder of files, which standard output cannot take");
        }
        std::fs::create_dir_all(folder)
            .map_err(|error| Error::from(error).in_file(&folder.to_string_lossy()))?;
    }
    let heaps = Vec::from_iter(RankPairing::all_described());
    let map = rule_map::map_rules(&heaps, goal, &Progress::start(heaps.len() as u64))?;
    for heap in &map {
        if let Some((folder, text)) = args.output.as_ref().zip(heap.analysis_file.as_ref()) {
            write_whole(&folder.join(format!("{}.toml", heap.name)), text)?;
        }
    }
    let proved = map.iter().filter(|heap| heap.analysis_file.is_some()).count();
    let mut coverage = Coverage::default();
    coverage.require(Topic::AnyClaim(None), proved > 0);
    let conclusion = Conclusion {
        failures: Vec::new(),
        gaps: coverage.gaps(),
        success: format!(
            "{proved} of {} heaps have a potential, whose bounds are proved for all n",
            map.len()
        ),
        scope: "on the heaps' rules".to_owned(),
    };
    args.strictness.set_status(&conclusion, console);
    if args.json {
        return report::write_json(&mut console.out, &BTreeMap::from([("heaps", &map)]));
    }
    report::rule_map::write(&mut console.out, &map, args.all)?;
    write_last_line(&conclusion, console)
}

/// Searches for a better potential.
pub fn synthesize(args: &SynthesizeArgs, console: &mut Console) -> Result<()> {
    // The finest family has every potential of the others, and the map shows only the best.
    let usual = if args.all_rules { vec![Classes::Freshness] } else { Classes::ALL.to_vec() };
    let class_sets = args.family.map_or(usual, |class_set| vec![class_set]);
    let goal = Objective { minimize: args.minimize, may_worsen: args.allow_worse.clone(), class_sets };
    let Some(analysis) = &args.analysis else { return map_all_rules(&goal, args, console) };
    let analysis = Analysis::load(analysis)?;
    let mut found = synthesize::synthesize(&analysis, &goal)?;
    found.outcome.note_costs([&analysis]);
    let gaps = found.outcome.gaps(&[], MustArise::Bounds);
    let mut telling = TextReport::of(&found.outcome, gaps, ON_THE_RULES.to_owned());
    telling.conclusion.success = report::synthesis::success(&found);
    args.strictness.set_status(&telling.conclusion, console);
    match (&args.output, &found.analysis_file) {
        (Some(path), Some(text)) => write_whole(path, text)?,
        (Some(_), None) => tell("no potential was found, so no file is written"),
        (None, _) => {}
    }
    if args.json {
        return report::write_json(&mut console.out, &found);
    }
    report::synthesis::write(&mut console.out, &found, args.all)?;
    telling.notes.push(report::synthesis::closing(&found));
    if found.analysis_file.is_none() {
        // The bounds are then those of the start, and no result of the search.
        telling.overview.clear();
    }
    telling.write(&found.outcome, args.all, console)
}
