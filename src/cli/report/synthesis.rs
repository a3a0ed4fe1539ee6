//! What a search for a potential found, for people.

use std::io::Write;

use clap::ValueEnum;

use super::table::Table;
use crate::error::Result;
use crate::prove::synthesize::{BestInClassSet, Synthesis};
use crate::words::paragraph;

/// The name that `--family` takes for a class set.
pub fn class_set(answer: &BestInClassSet) -> String {
    answer.class_set.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// Lists the operations whose sum rules out a better potential, each with its multiple.
pub fn write_blockers(out: &mut dyn Write, answer: &BestInClassSet, all: bool) -> Result<()> {
    const MOST_IN_BRIEF: usize = 12;
    if answer.blocked_by.len() > MOST_IN_BRIEF && !all {
        return Ok(writeln!(out, "  There are {} of them, which --all lists.\n", answer.blocked_by.len())?);
    }
    for blocker in &answer.blocked_by {
        let text = paragraph(&format!("{} x {}", blocker.times, blocker.operation), 4);
        write!(out, "  - {}", text.trim_start())?;
    }
    Ok(writeln!(out)?)
}

/// Writes each class set's best, and what blocks the finest.
pub fn write(out: &mut dyn Write, found: &Synthesis, all: bool) -> Result<()> {
    let name = found.minimized.name();
    let mut table = Table::new([
        "family",
        "classes",
        &format!("least {name}"),
        "no potential of this family does better",
    ]);
    for answer in &found.class_sets {
        let scope = if answer.unconditional {
            "by any proof"
        } else {
            "by a proof that bounds delete-min rank by rank"
        };
        table.row([
            class_set(answer),
            answer.classes.to_string(),
            answer.least_text.clone(),
            scope.to_owned(),
        ]);
    }
    match &found.start {
        Some(start) => writeln!(out, "The starting analysis has {start} as its {name}.\n\n{table}")?,
        None => writeln!(out, "The starting analysis has no {name} to beat.\n\n{table}")?,
    }
    // The last class set is the finest, and the short report explains only that one.
    let first_explained = if all { 0 } else { found.class_sets.len().saturating_sub(1) };
    for answer in &found.class_sets[first_explained..] {
        let potential = if answer.least.is_some() { "a better potential" } else { "every potential" };
        let heading = format!(
            "These operations together rule out {potential} in the family `{}`. Their sum was checked exactly.",
            class_set(answer)
        );
        write!(out, "{}", paragraph(&heading, 0))?;
        write_blockers(out, answer, all)?;
    }
    Ok(())
}

/// How far the search's "no better" goes.
fn reach(found: &Synthesis) -> &'static str {
    if found.class_sets.iter().all(|answer| answer.unconditional) {
        ""
    } else {
        " that a rank-by-rank proof can show"
    }
}

/// What the search has shown, in full.
pub fn closing(found: &Synthesis) -> String {
    let reach = reach(found);
    if found.analysis_file.is_none() {
        let limits = if found.start.is_some() { ", within the limits on the others" } else { "" };
        return format!("No potential in these families has bounds{reach}{limits}.");
    }
    let verdict = if found.improved {
        "This improves on the start".to_owned()
    } else {
        format!("These families have nothing better than the start{reach}")
    };
    format!(
        "{verdict}. `prove` passes the result, and so does `explore` up to {} items.",
        found.explored_items
    )
}

/// What a search has come to, for the last line.
pub fn success(found: &Synthesis) -> String {
    match found.analysis_file {
        None => "no potential was found, and the start's own claims came out as expected".to_owned(),
        Some(_) if found.improved => {
            format!("a potential with a better {} is proved", found.minimized.name())
        }
        Some(_) => "no better potential was found, and the best one is proved".to_owned(),
    }
}
