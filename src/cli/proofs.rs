//! The commands that explore, prove and check proofs.

use std::path::Path;

use serde::Serialize;

use super::args::{ExploreArgs, ProveArgs, RecheckArgs};
use super::ending::write_last_line;
use super::files::{write_whole, write_with};
use super::verdicts::{TextReport, WITNESS_HINT};
use super::{Console, load_all, outputs, report, tell};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::conclusion::Conclusion;
use crate::accountant::claims::coverage::{Coverage, Topic};
use crate::check::progress::Progress;
use crate::check::shell::path_word;
use crate::check::verdict::outcome::{MustArise, Outcome};
use crate::check::verdict::result::Origin;
use crate::error::{Error, Result, bail, printable};
use crate::prove::certificate::Certificate;
use crate::prove::checker::Proved;
use crate::prove::main_bounds::{MainBound, main_bounds};
use crate::prove::smt;
use crate::prove::{explore, lean, verdicts as prove};
use crate::trace::input::Input;
use crate::words::{counted, paragraph};

/// What a proof is about.
pub const ON_THE_RULES: &str = "on the heap's rules";

/// Gives verdicts from every forest up to a size.
pub fn explore(args: &ExploreArgs, console: &mut Console) -> Result<()> {
    let analysis = args.one.load()?;
    explore::require_feasible(&analysis, args.max_items)?;
    let mut outcome =
        explore::explore(&analysis, args.max_items, &Progress::start(explore::length(args.max_items)))?;
    let analyses = [analysis];
    args.verdicts.prepare(&mut outcome, &analyses);
    let search = outcome.search.unwrap_or_default();
    let scope = if outcome.complete {
        format!("on every forest of at most {}", counted(args.max_items as u64, "item"))
    } else {
        "on the forests that were reached".to_owned()
    };
    let mut telling = TextReport::of(&outcome, outcome.gaps(&analyses, MustArise::Bounds), scope);
    telling.notes.push(format!(
        "The search ran {} on {}, with {} of one tree. The auditor's claims are checked up to {}.",
        counted(search.operations, "operation"),
        counted(search.forests, "forest"),
        counted(search.half_trees, "shape"),
        counted(search.audited_items as u64, "item")
    ));
    args.verdicts.give(&outcome, &outcome, &telling, console)
}

/// Writes an analysis into a new Lean project, or into one that rpcheck has written. Returns how to check it.
fn write_lean_project(analysis: &Analysis, folder: &Path, args: &ProveArgs) -> Result<String> {
    if folder == Path::new("-") {
        bail!("--lean writes a folder of files, which standard output cannot take");
    }
    let lean::Project { name, files } = lean::project(analysis, folder)?;
    let (signed, signature) = lean::SIGNATURE;
    let is_ours = std::fs::read_to_string(folder.join(signed)).is_ok_and(|text| text.contains(signature));
    if let Some((path, _)) =
        files.iter().find(|(path, _)| !is_ours && folder.join(path).symlink_metadata().is_ok())
    {
        bail!(
            "--lean would replace `{}`, which is not of a project that rpcheck has written",
            folder.join(path).display()
        );
    }
    // Every file is tried before any is written, so that a refusal leaves the project as it was.
    let paths = Vec::from_iter(files.iter().map(|(path, _)| folder.join(path)));
    outputs::check_project(args, &paths)?;
    for parent in paths.iter().filter_map(|path| path.parent()) {
        std::fs::create_dir_all(parent)
            .map_err(|error| Error::from(error).in_file(&parent.to_string_lossy()))?;
    }
    paths.iter().zip(&files).try_for_each(|(path, (_, text))| write_whole(path, text))?;
    Ok(format!("`lake build` in {} checks the theorem Analyses.{name}.holds.", path_word(folder)))
}

/// What `prove` prints as JSON.
#[derive(Default, Serialize)]
struct ProofReport {
    #[serde(flatten)]
    outcome: Outcome,
    /// The bounds that each potential gives, claimed or not.
    bounds: Vec<MainBound>,
}

/// Proves one analysis, adds the result to the report, and writes the proof if asked to.
fn prove_one(analysis: &Analysis, args: &ProveArgs, found: &mut ProofReport) -> Result<()> {
    let ((mut outcome, bounds), certificate) = prove::with_prover(analysis, |prover| {
        (
            prove::judge_claims(analysis, prover, &Origin::named("the proof's witness")),
            main_bounds(analysis, prover),
        )
    })?;
    outcome.name_claims_left_out(analysis, "the proof does not cover it; `rpcheck verify` tests it");
    found.outcome.claims.extend(outcome.claims);
    found.bounds.extend(bounds);
    if let Some(path) = &args.certificate {
        write_with(path, |out| report::write_json(out, &certificate))?;
    }
    if let Some(path) = &args.smt {
        write_whole(path, &smt::script(analysis.potential(), analysis.claims(), &certificate))?;
    }
    Ok(())
}

/// Gives verdicts for all n, and writes the proof if asked to.
pub fn prove(args: &ProveArgs, console: &mut Console) -> Result<()> {
    let analyses = load_all(&args.analysis, [])?;
    if analyses.len() > 1 && (args.certificate.is_some() || args.smt.is_some() || args.lean.is_some()) {
        bail!("--certificate, --smt and --lean write the proof of one analysis, so give -a only once");
    }
    let of_project =
        args.lean.as_deref().map(|folder| write_lean_project(&analyses[0], folder, args)).transpose()?;
    let mut found = ProofReport::default();
    analyses.iter().try_for_each(|analysis| prove_one(analysis, args, &mut found))?;
    args.verdicts.prepare(&mut found.outcome, &analyses);

    let ProofReport { outcome, bounds } = &found;
    let scope = ON_THE_RULES.to_owned() + &report::bounds::lacks(bounds);
    let mut telling = TextReport::of(outcome, outcome.gaps(&analyses, MustArise::Bounds), scope);
    if args.csv {
        args.verdicts.strictness.set_status(&telling.conclusion, console);
        // Standard output has only the table.
        tell(printable(&telling.conclusion.to_string()));
        return report::bounds::write_csv(&mut console.out, &analyses, bounds);
    }
    let unclaimed = report::bounds::unclaimed(bounds);
    if args.verdicts.all && !args.verdicts.json {
        write!(console.out, "{unclaimed}")?;
    }
    telling.overview = report::overviews::in_detail_of(outcome) + &unclaimed;
    let others =
        analyses.iter().map(|analysis| analysis.claims().len()).sum::<usize>() - outcome.claims.len();
    let more =
        if others > 0 { format!(", and {}", counted(others as u64, "more claim")) } else { String::new() };
    telling.notes = vec![format!("`verify` tests the heap's code{more}.")];
    // `witness` takes only a claim.
    telling.notes.extend(bounds.iter().any(|bound| bound.claimed).then(|| WITNESS_HINT.to_owned()));
    telling.notes.extend(of_project);
    args.verdicts.give(&found, outcome, &telling, console)
}

/// Adds the goal that each main operation has a bound, with what the checker has proved.
fn cover_main_bounds(coverage: &mut Coverage, proved: &Proved) {
    for (operation, _, bound) in proved.main_bounds() {
        coverage.require(Topic::Bound(operation), bound.is_some());
    }
}

/// Checks a certificate, and says what it shows.
pub fn recheck(args: &RecheckArgs, console: &mut Console) -> Result<()> {
    let certificate: Certificate = report::read_json(Input::open(&args.file)?)?;
    let mut conclusion = Conclusion {
        failures: Vec::new(),
        gaps: Vec::new(),
        success: "the certificate proves these bounds for all n".to_owned(),
        scope: ON_THE_RULES.to_owned(),
    };
    let proved = prove::recheck(&certificate);
    match &proved {
        Err(why) => {
            tell(format_args!("the certificate does not check: {why}"));
            conclusion.failures.push("the certificate does not check".to_owned());
            conclusion.scope = format!("as {why}");
        }
        Ok(proved) => {
            let mut coverage = Coverage::default();
            cover_main_bounds(&mut coverage, proved);
            conclusion.gaps = coverage.gaps();
        }
    }
    args.strictness.set_status(&conclusion, console);
    if let Ok(proved) = &proved {
        describe(&certificate, proved, console)?;
    }
    write_last_line(&conclusion, console)
}

/// Says which heap and potential a valid certificate is about, since its name alone proves nothing, and its bounds.
fn describe(certificate: &Certificate, proved: &Proved, console: &mut Console) -> Result<()> {
    writeln!(
        console.out,
        "The certificate named {} checks. It is about this heap and this potential:",
        printable(&certificate.analysis)
    )?;
    for (heading, entries) in certificate.subject() {
        write!(console.out, "  {heading:<14}{}", paragraph(&entries.join(", "), 16).trim_start())?;
    }
    writeln!(console.out, "For all n it shows these amortized bounds:")?;
    for (operation, _, bound) in proved.main_bounds() {
        writeln!(
            console.out,
            "  {operation:<14}{}",
            bound.map_or("no bound shown".to_owned(), |bound| format!("at most {bound}"))
        )?;
    }
    Ok(())
}
