//! The bounds that potentials give, claimed or not, for people and as CSV.

use std::io::Write;

use super::table::Table;
use crate::accountant::analysis::{Analysis, cost_table};
use crate::check::verdict::result::Tightness;
use crate::error::{Result, printable};
use crate::heap::event::OpKind;
use crate::prove::main_bounds::{MainBound, OPERATIONS};
use crate::words::paragraph;

/// The table of the bounds that no claim states, and the cycle behind each that is missing. Empty if all are claimed.
pub fn unclaimed(bounds: &[MainBound]) -> String {
    let unclaimed = Vec::from_iter(bounds.iter().filter(|bound| !bound.claimed));
    if unclaimed.is_empty() {
        return String::new();
    }
    let mut table = Table::new(["analysis", "not claimed", "proved bound", "which is"]);
    let mut reasons = String::new();
    let mut analysis_above = "";
    for MainBound { analysis, operation, proof, .. } in unclaimed {
        let tightness = match proof.tightness {
            Some(Tightness::Least) => "least",
            Some(Tightness::LeastSlope) => "least in its slope",
            Some(Tightness::UpperBound) => "an upper bound",
            None => "-",
        };
        let name = if analysis == analysis_above { "" } else { analysis };
        analysis_above = analysis;
        table.row([name, operation, &proof.tight_text, tightness].map(str::to_owned));
        if proof.tight.is_none() {
            let turn =
                if proof.cycle.is_empty() { String::new() } else { format!(": {}", proof.cycle.join("; ")) };
            reasons +=
                &paragraph(&printable(&format!("For a {operation} of {analysis}, {}{turn}.", proof.how)), 0);
            reasons += "\n";
        }
    }
    format!("{table}\n{reasons}")
}

/// What the last line adds for the operations that have no bound, claimed or not.
pub fn lacks(bounds: &[MainBound]) -> String {
    let is_of_several = bounds.iter().any(|bound| bound.analysis != bounds[0].analysis);
    let clause = |bound: &MainBound| {
        let potential = if is_of_several { bound.analysis.as_str() } else { "this potential" };
        Some(format!("; {} under {potential}", bound.lack()?))
    };
    bounds.iter().filter_map(clause).collect()
}

/// The cells for an insert, a key decrease and a delete-min, and for the last one's multiple of lg n.
pub fn cells<'a>(bounds: impl Iterator<Item = &'a MainBound> + Clone) -> [String; 4] {
    let of = |operation: OpKind| bounds.clone().find(|bound| bound.operation == operation.name());
    let [insert, decrease, delete_min] = OPERATIONS
        .map(|operation| of(operation).map(|bound| bound.proof.tight_text.clone()).unwrap_or_default());
    let per_lg_n = of(OpKind::DeleteMin).and_then(|bound| bound.per_lg_n);
    [insert, decrease, delete_min, per_lg_n.map(|multiple| format!("{multiple:.2}")).unwrap_or_default()]
}

/// Writes a row for each analysis. A bound means nothing without its unit, so the row ends with the costs.
pub fn write_csv(out: &mut dyn Write, analyses: &[Analysis], bounds: &[MainBound]) -> Result<()> {
    super::write_csv_row(
        out,
        ["analysis", "insert", "decrease-key", "delete-min", "delete-min per lg n", "costs"],
    )?;
    analyses.iter().try_for_each(|analysis| {
        let cells = cells(bounds.iter().filter(|bound| bound.analysis == analysis.name()));
        let costs = cost_table::in_words(&analysis.prices().list());
        super::write_csv_row(out, [analysis.name().to_owned()].into_iter().chain(cells).chain([costs]))
    })
}
