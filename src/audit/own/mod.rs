//! Holds a heap that reports its own cost and potential to the four obligations of an amortized analysis.
//!
//! The potential starts at 0. It is never negative. Each operation's cost plus the change in potential is within its
//! bound. And so the total cost is within the total of the bounds, which can be checked without any potential.
//! The [`ClaimChecker`] and the [`Totals`] are those that the accountant uses for this crate's own heaps.

pub mod ledger;

use ledger::{Ledger, LedgerLine};

use super::reported::{Inexact, LARGEST, Reported};
use super::result_checker::{CheckedOperation, RowPlace};
use super::snapshot_audit::BrokenClaim;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Quantities;
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::cost::Cost;
use crate::accountant::claims::entry::{Entry, Violation};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::{POTENTIAL_EMPTY, POTENTIAL_NEGATED, TOTAL_COST, amortized_measure};
use crate::accountant::claims::statement::Expected;
use crate::accountant::totals::Totals;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::words::{counted, number, told_apart};

/// Where the costs of a run come from. Its first row decides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CostUnit {
    /// Each row has its `cost`.
    Reported,
    /// The cost is the rise in `comparisons`.
    Comparisons,
}

/// The operations of one kind that are worth a look in a large trace, each as what makes it so and its line.
#[derive(Clone, Copy)]
struct NotableOperations {
    costliest: (f64, u64),
    on_most_items: (u64, u64),
}

/// The audit of one run under an analysis of the user's own heap. It ends at the first operation that breaks a claim.
pub struct OwnAudit {
    analysis: Analysis,
    claim_checker: ClaimChecker,
    totals: Totals,
    /// The sum of the costs so far, and how far rounding may have put it off.
    spent: Inexact,
    /// The potential before the first operation, if the heap was asked for it.
    start: Option<Inexact>,
    /// The last operation, with its place.
    last: Option<(OpKind, RowPlace)>,
    /// By kind of operation.
    extremes: [Option<NotableOperations>; OpKind::ALL.len()],
    /// The last operations, with their numbers.
    pub ledger: Ledger,
    /// Where its costs come from, once it has had a row.
    pub unit: Option<CostUnit>,
    /// The operations after which the heap has told its potential.
    pub potentials: u64,
    /// The operations that were held to their own bounds, and the most items that a heap had at one of them.
    pub judged_singly: (u64, u64),
    /// What the last operation broke, the likeliest cause first.
    pub faults: Vec<BrokenClaim>,
}

impl OwnAudit {
    /// An audit of a heap that is still empty.
    pub fn new(analysis: &Analysis) -> Self {
        Self {
            analysis: analysis.clone(),
            claim_checker: ClaimChecker::new(analysis.shared_claims(), analysis.potential().scale),
            totals: Totals::new(analysis),
            spent: Inexact::default(),
            start: None,
            last: None,
            extremes: [None; OpKind::ALL.len()],
            ledger: Ledger::default(),
            unit: None,
            potentials: 0,
            judged_singly: (0, 0),
            faults: Vec::new(),
        }
    }

    /// The analysis.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Whether some operation has cost more than nothing. If none has, the heap may not be counting at all.
    pub fn has_costs(&self) -> bool {
        self.spent.value > 0.0
    }

    /// The lines around which the potential should be asked for, in a second run of a large trace: those of the
    /// costliest operation of each kind, and of the one on the most items.
    pub fn sample(&self) -> impl Iterator<Item = u64> {
        self.extremes.into_iter().flatten().flat_map(|kind| [kind.costliest.1, kind.on_most_items.1])
    }

    fn cost_of(&mut self, checked_op: &CheckedOperation) -> Result<Inexact> {
        let stated = checked_op.row.cost.as_ref();
        let unit = *self.unit.get_or_insert(if stated.is_some() {
            CostUnit::Reported
        } else {
            CostUnit::Comparisons
        });
        let cost = match (unit, stated, checked_op.comparisons) {
            (CostUnit::Reported, Some(cost), _) => cost.read("cost")?,
            (CostUnit::Comparisons, None, Some(rise)) => Inexact { value: rise as f64, error: 0.0 },
            (CostUnit::Comparisons, None, None) => {
                bail!(
                    "the cost is missing: under an analysis of your own heap, each operation needs its `cost`, or else `comparisons`"
                )
            }
            (CostUnit::Reported, None, _) => bail!("the cost is missing, though the first operation has one"),
            (CostUnit::Comparisons, Some(_), _) => {
                bail!("the operation has a `cost`, though the first has none")
            }
        };
        if cost.value < 0.0 {
            bail!(
                "the cost {} is negative; it must be what this one operation cost, without any change in potential",
                cost.value
            );
        } else if self.spent.value + cost.value > LARGEST {
            bail!(
                "the costs of one trace add up to more than {LARGEST:e}; each must be that of its own operation, and not a total so far"
            );
        }
        Ok(cost)
    }

    /// Takes the next operation, and holds the total cost so far to the total of the bounds.
    pub fn take(&mut self, checked_op: &CheckedOperation) -> Result<()> {
        let Some(kind) = checked_op.row.op.kind() else { return Ok(()) };
        if !self.faults.is_empty() {
            self.last = None;
            return Ok(());
        }
        let cost =
            self.cost_of(checked_op).map_err(|error| checked_op.place.blame(&checked_op.row.op, &error))?;
        self.spent = Inexact { value: self.spent.value + cost.value, error: self.spent.error + cost.error };
        self.note_extremes(kind, cost.value, checked_op);

        let scale = self.analysis.potential().scale;
        let quantities = Quantities {
            n: checked_op.n,
            cost: Cost::in_parts(self.units(cost.value), scale),
            ..Quantities::default()
        };
        self.claim_checker.begin(checked_op.number, checked_op.n);
        self.claim_checker.line = checked_op.place.line;
        self.claim_checker.update_costs(|costs| costs.whole = Some(quantities.cost));
        // A heap that is not asked is taken at its word that it starts at 0.
        let before = self.ledger.last().map_or(Some(self.start.unwrap_or_default()), |line| line.after);
        let bound = self.totals.bound(kind).map(|bound| bound.estimate(&quantities).0);
        let line = checked_op.place.line.unwrap_or(checked_op.number);
        self.ledger.add(LedgerLine {
            line,
            op: checked_op.row.op.clone(),
            n: checked_op.n,
            cost,
            before,
            after: None,
            bound,
        });
        self.last = Some((kind, checked_op.place));

        if let Some(start) = self.start.take() {
            self.see(POTENTIAL_EMPTY, Inexact { value: start.value.abs(), ..start });
        }
        match (self.totals.add(kind, &quantities), self.totals.unbounded) {
            (Some(excess), _) => {
                self.see(TOTAL_COST, Inexact { value: self.analysis.potential().rough(excess), ..self.spent })
            }
            (None, Some(unbounded)) => self.claim_checker.stop_total_at(unbounded),
            (None, None) => {}
        }
        checked_op.row.potential.as_ref().map_or(Ok(()), |potential| self.take_potential(potential))
    }

    fn note_extremes(&mut self, kind: OpKind, cost: f64, checked_op: &CheckedOperation) {
        let line = checked_op.place.line.unwrap_or(checked_op.number);
        let here = NotableOperations { costliest: (cost, line), on_most_items: (checked_op.n, line) };
        let known = self.extremes[kind as usize].get_or_insert(here);
        if cost > known.costliest.0 {
            known.costliest = here.costliest;
        }
        if checked_op.n > known.on_most_items.0 {
            known.on_most_items = here.on_most_items;
        }
    }

    /// Takes the potential after the last operation, or before the first. If that before the operation is known too,
    /// holds the operation to its bound.
    pub fn take_potential(&mut self, potential: &Reported) -> Result<()> {
        let Some(line) = self.ledger.last_mut() else {
            self.start = Some(potential.read("potential of the empty heap")?);
            return Ok(());
        };
        let Some((kind, place)) = self.last.filter(|_| line.after.is_none()) else { return Ok(()) };
        let after = potential.read("potential").map_err(|error| place.blame(&line.op, &error))?;
        line.after = Some(after);
        let (n, amortized) = (line.n, line.amortized());
        self.potentials += 1;
        self.see(POTENTIAL_NEGATED, Inexact { value: -after.value, ..after });
        if let Some(amortized) = amortized {
            self.judged_singly = (self.judged_singly.0 + 1, self.judged_singly.1.max(n));
            self.see(amortized_measure(kind), amortized);
        }
        Ok(())
    }

    fn units(&self, value: f64) -> i64 {
        (value * self.analysis.potential().scale as f64).round() as i64
    }

    /// Hands the claim checker a value. One that is beyond a bound only by what rounding may have added counts as at the bound.
    fn see(&mut self, measure: Measure, Inexact { value, error }: Inexact) {
        let scale = self.analysis.potential().scale;
        let mut units = self.units(value);
        let claims = self.analysis.claims().iter().filter(|claim| claim.measure == measure);
        for bound in claims.filter_map(|claim| claim.bound()) {
            let (limit, limit_error) = bound.estimate(&self.claim_checker.quantities);
            let is_within_tolerance = value <= limit + error + limit_error;
            while is_within_tolerance && bound.judge(units, scale, &self.claim_checker.quantities).0.is_gt() {
                units = units.min(self.units(limit) + 1) - 1;
            }
        }
        self.claim_checker.see(measure, units);
        for claim in std::mem::take(&mut self.claim_checker.newly_violated) {
            self.note_violation(claim);
        }
    }

    fn note_violation(&mut self, index: usize) {
        let claim = &self.analysis.claims()[index];
        let mark = self.claim_checker.extremes(index).violation.filter(|_| claim.expected == Expected::Holds);
        let (Some(mark), Some(line), Some((kind, place))) = (mark, self.ledger.last(), self.last) else {
            return;
        };
        let value_of = |number: Option<Inexact>| number.unwrap_or_default().value;
        let (before, after, cost) = (value_of(line.before), value_of(line.after), line.cost.value);
        let words = if claim.measure == POTENTIAL_EMPTY {
            format!("The potential does not start at 0: it is {before} before any operation")
        } else if claim.measure == POTENTIAL_NEGATED {
            place.tell(&line.op, &format!("the potential becomes negative: {after}"))
        } else if claim.measure == TOTAL_COST {
            let (spent, allowed) = told_apart(self.spent.value, self.spent.value - mark.value);
            let operations = counted(self.totals.operations, "operation");
            place.tell(
                &line.op,
                &format!("the total cost of {operations} is {spent}, where their bounds add up to {allowed}"),
            )
        } else {
            let (amortized, bound) = told_apart(mark.value, mark.bound);
            let parts =
                format!("a cost of {} and a change in potential of {}", number(cost), number(after - before));
            place.tell(
                &line.op,
                &format!("with n = {}, {parts} come to {amortized}, where the bound is {bound}", line.n),
            )
        };
        let entry = Entry {
            operation: self.claim_checker.operation,
            op: kind.name(),
            n: line.n,
            cost,
            potential_before: before,
            potential_after: after,
            amortized: cost + after - before,
            bound: line.bound,
        };
        let broken = BrokenClaim::new(Violation::of(claim, mark, entry), claim.measure, words, place.line);
        // The total follows from the other three, so one of those is the better cause.
        let place =
            self.faults.iter().position(|known| known.measure == TOTAL_COST).unwrap_or(self.faults.len());
        self.faults.insert(place, broken);
    }

    /// The verdict on each claim. A violation has the last operations as its drawing.
    pub fn outcome(&self, origin: &Origin) -> Outcome {
        let mut claims = ClaimResult::all(&self.analysis, &self.claim_checker, origin);
        for broken in &self.faults {
            let result = claims.iter_mut().find(|claim| claim.id == broken.violation.claim);
            if let Some(failure) = result.and_then(|result| result.violation.as_mut()) {
                failure.describe(&broken.violation, Some(&broken.words));
                // Only the bound of an operation is about its potential before and after.
                failure
                    .numbers
                    .take_if(|_| [POTENTIAL_EMPTY, POTENTIAL_NEGATED, TOTAL_COST].contains(&broken.measure));
                failure.drawing = Some(self.ledger.to_string());
            }
        }
        Outcome { claims, ..Outcome::default() }
    }
}
