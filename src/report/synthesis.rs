//! What a search for a potential found, for people.

use std::io::Write;

use clap::ValueEnum;

use super::summary;
use super::table::{Table, bold};
use crate::error::Result;
use crate::proof::synthesize::{Answer, EXPLORED_ITEMS, Synthesis};

fn family(answer: &Answer) -> String {
    answer.family.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// Writes each family's best, what blocks the finest, and the proved bounds of the result.
pub fn write(out: &mut dyn Write, found: &Synthesis, all: bool) -> Result<()> {
    let name = found.minimized.name();
    let start = found.start.as_deref().unwrap_or("no proved value");
    let mut table = Table::new([
        "family",
        "classes",
        &format!("least {name}"),
        "no potential of this family does better",
    ]);
    for answer in &found.families {
        let scope = if answer.unconditional {
            "by any proof"
        } else {
            "by a proof that bounds delete-min rank by rank"
        };
        table.row([family(answer), answer.classes.to_string(), answer.least_text.clone(), scope.to_owned()]);
    }
    writeln!(out, "The starting analysis has {start} as its {name}.\n\n{table}")?;
    // The last family is the finest, and the short report explains only that one.
    let first_explained = if all { 0 } else { found.families.len().saturating_sub(1) };
    for answer in &found.families[first_explained..] {
        writeln!(
            out,
            "{}",
            bold(&format!(
                "These operations together rule out a better potential in the family `{}`. Their sum was checked exactly.",
                family(answer)
            ))
        )?;
        answer
            .blocked_by
            .iter()
            .try_for_each(|blocker| writeln!(out, "  {} x {}", blocker.times, blocker.operation))?;
        writeln!(out)?;
    }
    let scope = if found.families.iter().all(|answer| answer.unconditional) {
        ""
    } else {
        " that a rank-by-rank proof can show"
    };
    if found.analysis_file.is_none() {
        return Ok(writeln!(
            out,
            "No potential in these families has bounds{scope}, within the limits on the others."
        )?);
    }
    summary::write(out, &found.outcome, all)?;
    let verdict = if found.improved {
        "This improves on the start".to_owned()
    } else {
        format!("These families have nothing better than the start{scope}")
    };
    Ok(writeln!(
        out,
        "{verdict}. `prove` passes the result, and so does `explore` up to {EXPLORED_ITEMS} items."
    )?)
}
