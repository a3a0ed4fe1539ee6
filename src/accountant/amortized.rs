//! The check that all else serves: an operation's cost plus its change in potential is within its bound.
//!
//! Summed over a run, the changes in potential cancel. So if the potential starts at 0 and is never negative, the
//! total cost is at most the total of the bounds. `check_obligations` checks those conditions and that conclusion.
//!
//! An operation has up to three kinds of part, each with a bound of its own: delayed cuts, a key decrease and a
//! delete-min. `close_part` works out a part's amortized cost, and the claim checker holds that to the claims about it.

use super::claims::cost::Cost;
use super::claims::measure::Measure;
use super::claims::shared::*;
use super::{Accountant, RunningOperation};
use crate::heap::event::OpKind;

/// A key decrease counts as linear if its steps are half of n, from this many items up.
const LINEAR_FROM: u64 = 1000;

impl Accountant {
    /// The last operation's cost plus its change in potential, in units.
    #[inline]
    pub(crate) fn amortized_units(&self) -> i64 {
        self.op.cost.in_units(self.account.function.scale) + self.account.potential - self.op.before
    }

    /// Starts an operation on a heap of `n` items.
    #[inline]
    pub(super) fn begin(&mut self, kind: OpKind, n: usize) {
        let account = &mut self.account;
        self.op = RunningOperation {
            before: account.potential,
            part_before: account.potential,
            ..Default::default()
        };
        account.op = kind;
        account.comparisons = 0;
        account.misranked = 0;
        account.mislinked = 0;
        account.claim_checker.begin(self.totals.operations + 1, n as u64);
        if let Some(phases) = &mut self.phases {
            phases.clear();
        }
        if self.log.may_be_wanted() {
            self.open_span();
        }
    }

    /// Closes a part of the operation, with `work` as the measure of what the heap really did in it.
    /// Returns its amortized cost in units.
    #[inline(always)]
    fn close_part(&mut self, cost: Cost, work: Measure) -> i64 {
        let account = &mut self.account;
        self.op.cost += cost;
        account
            .claim_checker
            .see(work, std::mem::take(&mut self.op.visits) + std::mem::take(&mut account.comparisons));
        let before = std::mem::replace(&mut self.op.part_before, account.potential);
        cost.in_units(account.function.scale) + account.potential - before
    }

    /// Starts a key decrease, or a delayed cut if `is_resumed`.
    #[inline]
    pub(super) fn start_decrease(&mut self, is_at_root: bool, is_resumed: bool) {
        self.op.is_at_root = is_at_root;
        self.op.is_resumed = is_resumed;
        // One deletion can carry out many delayed cuts, and each has a cost of its own.
        self.account.claim_checker.update_costs(|costs| costs.decrease = None);
    }

    /// Ends a key decrease or a delayed cut, and charges its rank steps.
    #[inline(never)]
    pub(super) fn end_decrease(&mut self) {
        let steps = self.account.steps;
        let cost = self.prices.decrease(steps);
        let claim_checker = &mut self.account.claim_checker;
        claim_checker.update_costs(|costs| costs.decrease = Some(cost));
        let n = claim_checker.quantities.n;
        if self.op.is_at_root {
            claim_checker.see(AT_ROOT, self.account.potential - self.op.part_before);
        } else if n >= LINEAR_FROM && 2 * steps as u64 >= n {
            claim_checker.see(LINEAR_STEPS, steps);
        }
        if self.op.is_resumed {
            self.set_aside(-1);
            let amortized = self.close_part(cost, WORK_DECREASE_KEY);
            self.op.resumed += amortized;
            self.account.claim_checker.see(RESUMED_CUT, amortized);
        } else {
            self.close_decrease(cost);
        }
    }

    /// A key decrease whose cut waits. `again` if the node was waiting already.
    pub(super) fn deferred(&mut self, again: bool) {
        self.set_aside(i64::from(!again));
        let cost = self.prices.decrease(0);
        self.account.claim_checker.update_costs(|costs| costs.decrease = Some(cost));
        self.close_decrease(cost);
    }

    /// A waiting node holds the potential that will pay for its cut.
    fn set_aside(&mut self, nodes: i64) {
        let units = nodes * self.account.function.pending_units;
        self.pending += nodes;
        self.account.potential += units;
        if self.log.is_open() {
            self.log_delay(units);
        }
    }

    /// Holds a key decrease, or that half of a delete, to its bound.
    #[inline]
    fn close_decrease(&mut self, cost: Cost) {
        if self.account.op == OpKind::DecreaseKey {
            self.account.claim_checker.see(WHOLE_WORK, self.op.visits + self.account.comparisons);
        }
        self.op.decrease_cost = cost;
        let amortized = self.close_part(cost, WORK_DECREASE_KEY);
        self.account.claim_checker.see(DECREASE_KEY_AMORTIZED, amortized);
    }

    /// Holds a delete-min, or that half of a delete, to its bound.
    #[inline]
    fn close_deletion(&mut self) {
        let cost = self.prices.deletion(self.account.deletion.h, self.account.deletion.matches);
        self.account.claim_checker.update_costs(|costs| costs.deletion = Some(cost));
        let amortized = self.close_part(cost, WORK_DELETE_MIN);
        // The delayed cuts that it has carried out count as its own.
        let with_resumed = self.op.cost - self.op.decrease_cost;
        self.account.claim_checker.update_costs(|costs| costs.deletion = Some(with_resumed));
        self.account.claim_checker.see(DELETE_MIN_AMORTIZED, amortized + self.op.resumed);
    }

    /// Holds a make-heap, an insert, a find-min or a meld to its bound.
    #[inline]
    fn close_simple(&mut self, change_in_potential: Measure) {
        let cost = self.prices.simple(self.account.op, self.account.matches_outside_deletion);
        self.account.claim_checker.update_costs(|costs| costs.whole = Some(cost));
        self.account.claim_checker.see(change_in_potential, self.account.potential - self.op.before);
        let amortized = self.close_part(cost, WORK_SIMPLE);
        self.account.claim_checker.see(amortized_measure(self.account.op), amortized);
    }

    /// Closes the last part of an operation, and then the whole.
    #[inline(never)]
    pub(super) fn end(&mut self) {
        match self.account.op {
            OpKind::MakeHeap => self.close_simple(MAKE_HEAP_POTENTIAL),
            OpKind::Insert => self.close_simple(INSERT_POTENTIAL),
            OpKind::FindMin => self.close_simple(FIND_MIN_POTENTIAL),
            OpKind::Meld => self.close_simple(MELD_POTENTIAL),
            OpKind::DeleteMin | OpKind::Delete => self.close_deletion(),
            OpKind::DecreaseKey => {}
        }
        let whole = self.op.cost;
        let amortized = self.amortized_units();
        let account = &mut self.account;
        account.claim_checker.update_costs(|costs| costs.whole = Some(whole));
        if account.op == OpKind::Delete {
            account.claim_checker.see(DELETE_AMORTIZED, amortized);
        }
        self.check_obligations(amortized);
    }

    /// What must hold after every operation for the amortized bounds to mean anything.
    #[inline]
    fn check_obligations(&mut self, amortized: i64) {
        let account = &mut self.account;
        account.claim_checker.see(RANK_RULE, account.misranked);
        account.claim_checker.see(LINKS, account.mislinked);
        account.claim_checker.see(POTENTIAL_NEGATED, -account.potential);
        if account.items == 0 {
            account.claim_checker.see(POTENTIAL_EMPTY, account.potential);
        }
        self.totals.count(account.op, amortized, &account.claim_checker);
        if let Some(excess) = self.totals.add(account.op, &account.claim_checker.quantities) {
            account.claim_checker.see(TOTAL_COST, excess);
        } else if let Some(op) = self.totals.unbounded {
            account.claim_checker.stop_total_at(op);
        }
    }
}
