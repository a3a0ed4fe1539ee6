//! What an accountant has seen, for people. `rpcheck check` prints the same.

use super::Accountant;
use super::claims::conclusion::Conclusion;
use super::claims::coverage::{Coverage, Topic};
use super::claims::entry::Tally;
use super::claims::statement::{Claim, Expected, Verdict};
use crate::heap::event::OpKind;
use crate::words::{aligned, count, counted, number, paragraph};

impl Accountant {
    /// The run so far as text, as `rpcheck check` gives it for a trace: the operations of each kind, the largest
    /// heap, the total cost against the total bound, the worst operation of each kind, and each violation.
    /// The last line starts with `PASS`, `FAIL` or `INCOMPLETE`. The rest of the wording may change.
    ///
    /// ```
    /// use rpcheck::{Accountant, Analysis, RpHeap, Type2};
    ///
    /// let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2")?));
    /// assert!(heap.observer().summary().lines().last().unwrap().starts_with("INCOMPLETE"));
    /// heap.extend([(3, 'c'), (1, 'a'), (2, 'b')]);
    /// heap.pop();
    /// let summary = heap.observer().summary();
    /// assert!(summary.starts_with("4 operations: 3 insert, 1 delete-min. The largest heap had 3 items."));
    /// assert!(summary.lines().last().unwrap().starts_with("PASS"));
    /// # Ok::<(), rpcheck::Error>(())
    /// ```
    pub fn summary(&self) -> String {
        let violations = self.violations.iter().map(|violation| paragraph(&format!("{violation}."), 0));
        format!(
            "{}\n{}\n{}{}{}",
            paragraph(&self.operations_in_words(), 0),
            self.costs_in_words(),
            violations.collect::<String>(),
            self.analysis.own_costs().map(|costs| paragraph(&costs, 0)).unwrap_or_default(),
            self.conclusion()
        )
    }

    /// How many operations of each kind there were, and how large a heap grew.
    pub(crate) fn operations_in_words(&self) -> String {
        let totals = &self.totals;
        if totals.operations == 0 {
            return "There are no operations.".to_owned();
        }
        let kinds = OpKind::ALL.iter().zip(&totals.by_kind).filter(|(_, kind)| kind.count > 0);
        let kinds = Vec::from_iter(kinds.map(|(op, kind)| format!("{} {}", count(kind.count), op.name())));
        format!(
            "{}: {}. The largest heap had {}.",
            counted(totals.operations, "operation"),
            kinds.join(", "),
            counted(totals.largest_heap, "item")
        )
    }

    /// The total cost against the total bound, the worst operation of each kind, and the bounds that never arose.
    pub(crate) fn costs_in_words(&self) -> String {
        let totals = &self.totals;
        let allowed = match totals.total_bound() {
            Some(total) => format!("against a total bound of {}", number((total * 10.0).round() / 10.0)),
            None => "with no total bound, as some operation has none".to_owned(),
        };
        let mut text =
            format!("{}: the total cost is {}, {allowed}.\n", self.analysis.name(), totals.cost.to_f64());

        let mut rows =
            vec![["  operation", "amortized bound", "worst seen", "at"].map(str::to_owned).to_vec()];
        let mut never_arose = Vec::new();
        for (op, kind) in OpKind::ALL.into_iter().zip(&totals.by_kind) {
            let bound = totals.bound(op);
            let Some(worst) = kind.worst else {
                never_arose.extend(bound.map(|_| op.name()));
                continue;
            };
            let mut seen = number(worst.value);
            if bound.is_some_and(|bound| !bound.is_in(&[])) {
                seen += &format!(" (bound {})", number(worst.bound));
            }
            rows.push(vec![
                format!("  {}", op.name()),
                bound.map_or("none".to_owned(), ToString::to_string),
                seen,
                worst.line.map_or(format!("operation {}", worst.operation), |line| format!("line {line}")),
            ]);
        }
        if rows.len() > 1 {
            text += &aligned(&rows, |cell| cell.chars().count());
        }
        if !never_arose.is_empty() {
            text += &paragraph(&format!("These bounds never arose: {}.", never_arose.join(", ")), 2);
        }
        text
    }

    fn conclusion(&self) -> Conclusion {
        let tallies = self.tallies();
        let claims = || self.analysis.claims().iter().zip(&tallies);
        let is_evidence = |(claim, tally): &(&Claim, &Tally)| {
            tally.verdict == Verdict::Held && claim.expected == Expected::Holds && !claim.by_construction
        };
        let held = claims().filter(is_evidence).count() as u64;
        let mut coverage = Coverage::default();
        coverage.require(Topic::AnyClaim(None), held > 0);
        for (claim, tally) in claims() {
            // A built-in claim that needs the auditor is ruled out from the start, and one trace need not reach every case.
            let is_left_open = tally.verdict == Verdict::Undecided && !claim.measure.needs_replay();
            if claim.is_users || claim.undecidable.is_some() || is_left_open {
                coverage.require(Topic::Claim(claim.id.clone()), tally.verdict >= Verdict::Held);
                coverage.explain(Topic::Claim(claim.id.clone()), tally.verdict.name());
            }
        }
        Conclusion {
            failures: self.violations.iter().map(|broken| format!("{} is refuted", broken.claim)).collect(),
            gaps: coverage.gaps(),
            success: format!("{} of {} held", counted(held, "claim"), self.analysis.name()),
            scope: format!("on {}", counted(self.totals.operations, "operation")),
        }
    }
}
