//! The two claims that every audit adds to its analysis. They are about the program, and not about its heap.

use crate::analysis::Analysis;
use crate::claim::bound::Ratio;
use crate::claim::measure::{Measure, MeasureInfo, SLOTS, Scope, SeenBy, Unit};
use crate::claim::statement::{Claim, ClaimKind, Expected, Relation};

/// The families count their slots from the first, so these take the last.
const fn duty(name: &'static str, what: &'static str, slot: usize) -> MeasureInfo {
    MeasureInfo { name, what, unit: Unit::Count, scope: Scope::Operation, seen_by: SeenBy::Auditor, slot }
}

/// Rows that are not of the trace's next operation, and operations with no row.
pub const TRACE_FOLLOWED: Measure = &duty(
    "trace.followed",
    "Each operation of the trace has its row, in order, and there are no other rows.",
    SLOTS - 1,
);

/// Runs that crash, hang or print without end.
pub const RUN_FINISHED: Measure = &duty(
    "run.finished",
    "The heap runs each trace to its end, within the limits on time and output.",
    SLOTS - 2,
);

/// Both.
pub const DUTIES: [Measure; 2] = [TRACE_FOLLOWED, RUN_FINISHED];

/// The analysis with a claim for each.
pub fn with_duties(analysis: &Analysis) -> Analysis {
    DUTIES.into_iter().fold(analysis.clone(), |analysis, measure| {
        analysis.with_claim(Claim {
            id: measure.name.to_owned(),
            measure,
            relation: Relation::AtMost(Ratio::from(0).into()),
            says: measure.what.to_owned(),
            paper: String::new(),
            expected: Expected::Holds,
            witness: None,
            kind: ClaimKind::Implementation,
            by_construction: false,
            undecidable: None,
        })
    })
}
