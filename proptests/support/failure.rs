//! What a broken claim leaves behind: a short trace, and the command that replays it.

use std::path::Path;

use rpcheck::internal::check_command;
use rpcheck::internal::trials::{Sighting, SuiteClaim, SuiteSubject, SuiteTrace};

use crate::strategies::Trial;

/// Where traces go, as for the `rpcheck` command.
pub const FOLDER: &str = "rpcheck-out";

/// The text with every character that could trouble a file system replaced.
pub fn file_name(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_alphanumeric() && !"-.".contains(c), "_")
}

/// Saves a trace for a trial that breaks a claim, and says in words what happened.
/// `source` is what `--analysis` takes to load the subject.
pub fn report(
    subject: SuiteSubject<'_>,
    source: &str,
    claim: SuiteClaim<'_>,
    trial: &Trial,
    seen: Sighting,
) -> String {
    let heading = format!("{source}: the claim {} is broken", claim.id);
    let whole = match trial {
        Trial::Planted { forest, actions } => subject.trace_of_planted(claim, forest, actions),
        Trial::Trace(SuiteTrace(ops)) => seen.broken_at.map(|last| SuiteTrace(ops[..last as usize].to_vec())),
    };
    let Some(whole) = whole else { return format!("{heading} on a forest whose trace is too long to build") };
    let (trace, violation) = subject.shrink(claim, &whole).unwrap_or_else(|| {
        (
            whole,
            "`check` does not break it on this trace; on a long one it audits only some operations"
                .to_owned(),
        )
    });

    let stem = Path::new(source).file_stem().unwrap_or_default().to_string_lossy();
    let path = format!("{FOLDER}/proptest-{}-{}.trace", file_name(&stem), file_name(claim.id));
    let command = check_command(Path::new(&path), source);
    let text = format!("# {violation}\n# {command}\n{}", trace.print());
    match std::fs::create_dir_all(FOLDER).and_then(|()| std::fs::write(&path, &text)) {
        Ok(()) => {
            format!("{heading}.\n{violation}\nReplay its trace of {} operations:\n  {command}", trace.0.len())
        }
        Err(error) => format!("{heading}. {path} cannot be written ({error}), so here is the trace:\n{text}"),
    }
}
