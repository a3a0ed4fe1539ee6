//! The commands that search and prove.

use super::args::{Explore, Prove, Recheck, Synthesize};
use super::verdicts::WITNESS_HINT;
use super::{Console, REFUTED, tell};
use crate::error::{Result, printable};
use crate::family::rank_pairing::proof::certificate::Certificate;
use crate::family::rank_pairing::proof::smt;
use crate::family::rank_pairing::synthesis::classes::Classes;
use crate::files::{write_whole, write_with};
use crate::progress::Progress;
use crate::proof::synthesize::Goal;
use crate::proof::{explore, prove, synthesize};
use crate::report;
use crate::report::count;
use crate::trace::input::Input;
use crate::verdict::outcome::MustArise;
use crate::verdict::result::{ClaimResult, Origin};

/// Gives verdicts from every forest up to a size.
pub fn explore(args: &Explore, console: &mut Console) -> Result<()> {
    let analysis = args.one.load()?;
    explore::require_feasible(&analysis, args.max_items)?;
    let outcome =
        explore::explore(&analysis, args.max_items, &Progress::start(explore::length(args.max_items)))?;
    let search = outcome.search.unwrap_or_default();
    let covered = format!(
        "{} forests ({} half trees), {} operations",
        count(search.forests),
        count(search.half_trees),
        count(search.operations)
    );
    let closing = if outcome.complete {
        let audited = search.audited_items;
        format!(
            "Every forest of at most {} items: {covered}; the auditor's claims up to {audited} items.",
            args.max_items
        )
    } else {
        format!("The search stopped after {covered}.")
    };
    args.verdicts.give(outcome, &[analysis], MustArise::Bounds, &closing, console)
}

/// Gives verdicts for all n, and writes the proof if asked to.
pub fn prove(args: &Prove, console: &mut Console) -> Result<()> {
    let analysis = args.one.load()?;
    let (mut outcome, certificate) = prove::prove(&analysis, &Origin::named("the proof's witness"))?;
    outcome.name_claims_left_out(&analysis, "the proof does not cover it; `rpcheck verify` tests it");
    if let Some(path) = &args.certificate {
        write_with(path, |out| report::write_json(out, &certificate))?;
    }
    if let Some(path) = &args.smt {
        write_whole(path, &smt::script(analysis.potential(), analysis.claims(), &certificate))?;
    }
    let others = analysis.claims().len() - outcome.claims.len();
    let closing = format!(
        "The proof is about the paper's rules; `verify` tests the code, and {others} more claims.\n{WITNESS_HINT}"
    );
    args.verdicts.give(outcome, &[analysis], MustArise::Bounds, &closing, console)
}

/// Checks a certificate, and says what it shows.
pub fn recheck(args: &Recheck, console: &mut Console) -> Result<()> {
    let certificate: Certificate = report::read_json(Input::open(&args.file)?)?;
    if let Err(why) = prove::recheck(&certificate) {
        console.status = REFUTED;
        tell(format_args!("the certificate does not check: {why}"));
        return Ok(());
    }
    let missing = certificate.bounds().into_iter().filter(|(_, bound)| bound.is_none());
    args.strictness.refuse(
        missing.map(|(operation, _)| format!("the certificate shows no bound for {operation}")),
        console,
    );
    describe(&certificate, console)
}

/// Says which heap and potential a valid certificate is about, since its name alone proves nothing, and its bounds.
fn describe(certificate: &Certificate, console: &mut Console) -> Result<()> {
    writeln!(
        console.out,
        "The certificate named {} checks. It is about this heap and this potential:",
        printable(&certificate.analysis)
    )?;
    for (heading, entries) in certificate.subject() {
        for (line, entries) in entries.chunks(4).enumerate() {
            writeln!(console.out, "  {:<14}{}", if line == 0 { &heading } else { "" }, entries.join(", "))?;
        }
    }
    writeln!(
        console.out,
        "A node is given by its children: the rank difference and the kind of the ordered one, then of the other."
    )?;
    writeln!(console.out, "For all n it shows these amortized bounds:")?;
    for (operation, bound) in certificate.bounds() {
        writeln!(
            console.out,
            "  {operation:<14}{}",
            bound.map_or("no bound shown".to_owned(), |bound| format!("at most {bound}"))
        )?;
    }
    Ok(())
}

/// Searches for a better potential.
pub fn synthesize(args: &Synthesize, console: &mut Console) -> Result<()> {
    let families = args.family.map_or(Classes::ALL.to_vec(), |family| vec![family]);
    let goal = Goal { minimize: args.minimize, may_worsen: args.allow_worse.clone(), families };
    let found = synthesize::synthesize(&args.one.load()?, &goal)?;
    if found.outcome.claims.iter().any(ClaimResult::is_surprise) {
        console.status = REFUTED;
    }
    args.strictness.refuse(found.outcome.gaps(&[], MustArise::Bounds), console);
    match (&args.output, &found.analysis_file) {
        (Some(path), Some(text)) => write_whole(path, text)?,
        (Some(_), None) => tell("no potential was found, so no file is written"),
        (None, _) => {}
    }
    if args.json {
        report::write_json(&mut console.out, &found)
    } else {
        report::synthesis::write(&mut console.out, &found, args.all)
    }
}
