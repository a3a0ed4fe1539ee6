//! The map of rank rules, for people.

use std::io::Write;

use super::table::Table;
use super::{bounds, synthesis};
use crate::error::Result;
use crate::prove::rule_map::MappedHeap;
use crate::words::paragraph;

fn rule_of(heap: &MappedHeap) -> String {
    format!("{}, {}", heap.rule.ord_diff, heap.rule.unord_diff)
}

/// Writes a row for each heap, and then the operations that rule out a potential. With `all`, those that rule out a
/// better one follow for the other heaps too.
pub fn write(out: &mut dyn Write, map: &[MappedHeap], all: bool) -> Result<()> {
    let mut table = Table::new(["rule", "matches", "insert", "decrease-key", "delete-min", "per lg n"]);
    for heap in map {
        let cells = match heap.analysis_file {
            Some(_) => bounds::cells(heap.bounds.iter()),
            None => ["-", "-", "no potential", "-"].map(str::to_owned),
        };
        table.row([rule_of(heap), heap.matches.to_owned()].into_iter().chain(cells));
    }
    writeln!(out, "{table}")?;
    for heap in map.iter().filter(|heap| all || heap.analysis_file.is_none()) {
        let potential = if heap.analysis_file.is_none() { "every potential" } else { "a better potential" };
        let reach = if heap.finest.unconditional { "" } else { ", for a proof that goes rank by rank" };
        let heading = format!(
            "Rule {} with `{}`: these rule out {potential} of the family `{}`{reach}.",
            rule_of(heap),
            heap.matches,
            synthesis::class_set(&heap.finest)
        );
        write!(out, "{}", paragraph(&heading, 0))?;
        synthesis::write_blockers(out, &heap.finest, all)?;
    }
    Ok(())
}
