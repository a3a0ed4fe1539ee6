//! Takes a machine through one line of a trace: the reference queue, then the heap, then the auditor if it has credit.

use super::inspect::Share;
use super::machine::{Machine, PARTS_PER_NODE, require_supported};
use crate::accountant::log_state::TraceNames;
use crate::error::Result;
use crate::heap::policy::Rules;
use crate::trace::Op;
use crate::trace::model::Effect;

/// The last audit is split into shares of about this many items or more, and into no more shares than this.
const ITEMS_PER_SHARE: usize = 10_000;
const MOST_SHARES: usize = 8;

impl<P: Rules> Machine<P> {
    /// Runs one operation or takes note of a `match` or `tie` line, from `line` of a file if it has one. An illegal one is an error and changes nothing.
    pub fn apply(&mut self, op: &Op, line: Option<u64>) -> Result<Effect> {
        let instead = if self.broken {
            None
        } else {
            self.tie_lines.delete_in_place_of(op, &self.model, &self.pool, &self.heaps)?
        };
        let op = instead.as_ref().unwrap_or(op);
        let Some(kind) = op.kind() else {
            let effect = self.model.apply(op)?;
            self.match_lines.add(op, effect.heap, &self.model)?;
            if matches!(op, Op::Tie { .. }) {
                self.tie_lines.leave_ties_to(&mut self.pool);
            }
            return Ok(effect);
        };
        // An audit looks at every node. Paying for it from credit keeps the time of a long run linear.
        let price = PARTS_PER_NODE * (self.model.total() + self.model.heap_count() + 4) as u64;
        let audits = !self.broken && (std::mem::take(&mut self.audits_next) || self.credit >= price);
        // The last audit's snapshot serves again as the forest before this operation.
        let before =
            self.audited.take().or_else(|| audits.then(|| self.forest().ok().map(Box::new)).flatten());
        // The auditor cannot follow an operation that starts with cuts still to be made.
        let before = before.filter(|_| !self.accountant().has_delayed_cuts());
        require_supported(self.accountant().analysis(), op)?;
        let effect = self.model.apply(op)?;
        // The model goes on alone, so that an illegal line later in the trace is still reported.
        if self.broken {
            return Ok(effect);
        }
        self.census.operations += 1;
        self.accountant_mut().set_line(line);
        if self.accountant().may_log() {
            self.label_for_log(op, effect);
        }
        self.match_lines.offer(
            op,
            effect,
            &self.model,
            &self.nodes,
            &mut self.pool.engine.forest.chosen_pairs,
        );
        let returned = self.resolve(kind, effect).carry_out(&mut self.pool, &mut self.nodes, &mut self.heaps);
        self.match_lines.count_played(&mut self.pool.engine.forest.chosen_pairs);
        self.compare_with_reference(effect, returned);
        self.broken |= self.accountant().found_broken_links();
        self.credit += self.income;
        if audits && !self.broken {
            self.credit = self.credit.saturating_sub(price);
            self.audited = self.audit(Share::ALL, before.map(|forest| (*forest, op, effect))).map(Box::new);
        }
        Ok(effect)
    }

    /// Tells the log the trace's names for what the operation acts on.
    fn label_for_log(&mut self, op: &Op, effect: Effect) {
        let item = effect.item.map(|slot| self.model.item(slot));
        let labels = TraceNames {
            heap: Some(self.model.heap_name(effect.heap).clone()),
            other: matches!(op, Op::Meld { .. }).then(|| self.model.heap_name(effect.other).clone()),
            item: item.map(|item| item.name.clone()),
            key: item.map(|item| item.key),
        };
        self.accountant_mut().set_labels(labels);
    }

    /// Has the next operation audited, whatever the credit.
    pub fn audit_next(&mut self) {
        self.audits_next = true;
    }

    /// Audits the final forest, unless the last operation was audited.
    pub fn finish(&mut self) {
        if self.audited.is_some() || self.census.operations == 0 {
            return;
        }
        // A snapshot takes more memory than the heaps do, so many trees are audited a share at a time.
        let count = (self.model.total() / ITEMS_PER_SHARE).clamp(1, MOST_SHARES) as u8;
        let of_nodes = self.deal(count);
        for index in (0..count).filter(|index| *index == 0 || of_nodes.contains(index)) {
            if !self.broken {
                self.audit(Share { index, of_nodes: &of_nodes }, None);
            }
        }
    }
}
