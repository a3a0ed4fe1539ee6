//! The books of a key decrease: the cut, the walk up, and the proofs' steps about them.

use super::Accountant;
use super::log::Moment;
use super::tags::Tag;
use crate::analysis::Measure as M;
use crate::analysis::shape::Color;
use crate::heap::arena::{Arena, Id, Links, NIL};
use crate::heap::event::OpKind;

/// The key decrease under way.
#[derive(Clone, Default)]
pub struct Decrease {
    /// The node x, then its ancestors from the parent up, each with its tag from before the cut.
    /// It reaches as far up as a change can show.
    path: Vec<(Id, Tag)>,
    /// The links of x before the cut.
    links: Links,
    /// The old parent's links before the cut.
    parent: Links,
    cuts: i64,
    steps: usize,
    /// Whether it was delayed, and is now carried out by a deletion.
    resumed: bool,
}

impl Accountant {
    #[inline(always)]
    pub(super) fn start_decrease<K, V>(&mut self, arena: &Arena<K, V>, node: Id, resumed: bool) {
        self.judge.open_part();
        let d = &mut self.decrease;
        d.resumed = resumed;
        d.path.clear();
        d.path.push((node, self.tags.get(node)));
        (d.links, d.parent, d.cuts, d.steps) = (arena[node], arena[arena[node].parent], 0, 0);
    }

    /// Tags `path[index]` again, and its ancestors for as long as they can tell.
    #[inline(always)]
    fn retag_from<K, V>(&mut self, arena: &Arena<K, V>, mut index: usize) {
        let path = &mut self.decrease.path;
        while self.tags.retag(arena, path[index].0, false).shows_above() {
            let above = arena[path[index].0].parent;
            if above == NIL {
                break;
            }
            index += 1;
            if index == path.len() {
                path.push((above, self.tags.get(above)));
            }
        }
    }

    pub(super) fn cut<K, V>(&mut self, arena: &Arena<K, V>, node: Id, parent: Id) {
        self.any_cut = true;
        self.decrease.cuts += 1;
        self.decrease.path.push((parent, self.tags.get(parent)));
        let before = self.tags.potential;
        self.tags.retag(arena, node, false);
        self.retag_from(arena, 1);
        self.judge.see(M::CutGain, self.tags.potential - before);
        self.close_phase(arena, Moment::Cut { node, parent });
    }

    pub(super) fn stepped<K, V>(&mut self, arena: &Arena<K, V>, node: Id) {
        self.decrease.steps += 1;
        if self.decrease.path.get(self.decrease.steps).is_none_or(|&(due, _)| due != node) {
            // Only a faulty heap steps off the path.
            self.tags.retag_upward(arena, node);
        } else if arena[node].rank != self.tags.get(node).rank() || self.tags.touched.is_some() {
            self.retag_from(arena, self.decrease.steps);
        }
        self.close_phase(arena, Moment::Step(node));
    }

    pub(super) fn end_decrease<K, V>(&mut self, arena: &Arena<K, V>) {
        let steps = self.decrease.steps as i64;
        if self.decrease.links.parent == NIL {
            self.judge.see(M::AtRoot, self.tags.potential - self.op.part_before);
        } else {
            self.judge.see(M::Steps, steps);
            if self.judge.quantities.n >= 1000 && 2 * steps as u64 >= self.judge.quantities.n {
                self.judge.see(M::LinearSteps, steps);
            }
            self.check_cut(arena);
            self.check_falls(arena);
            if self.variant.is_type2() { self.check_statuses(arena) } else { self.check_colors() }
        }
        if self.decrease.resumed {
            self.hold_pending(-1);
            let amortized = self.close_part(2 * steps.max(1), M::WorkDecreaseKey);
            self.op.resumed += amortized;
            return self.judge.see(M::ResumedCut, amortized);
        }
        self.close_decrease(steps.max(1));
    }

    #[inline(always)]
    fn close_decrease(&mut self, cost: i64) {
        if self.op.kind == OpKind::DecreaseKey {
            self.judge.see(M::WholeWork, self.op.visits + self.op.comparisons);
        }
        self.op.decrease_half_cost = 2 * cost;
        let amortized = self.close_part(2 * cost, M::WorkDecreaseKey);
        self.judge.see(M::DecreaseKeyAmortized, amortized);
    }

    /// A waiting node holds the potential that will pay for its cut.
    fn hold_pending(&mut self, nodes: i64) {
        self.pending += nodes;
        let units = nodes * self.tags.function.pending_units;
        self.tags.potential += units;
        if self.log.is_open() {
            self.log_delay(units);
        }
    }

    pub(super) fn deferred(&mut self, again: bool) {
        self.hold_pending(i64::from(!again));
        self.close_decrease(1);
    }

    /// x keeps its ordered subtree, and its unordered child takes its place and nothing else's.
    #[inline(always)]
    fn check_cut<K, V>(&mut self, arena: &Arena<K, V>) {
        let Decrease { links, parent: old, cuts, .. } = self.decrease;
        let (x, heir, new) = (self.decrease.path[0].0, links.unord, arena[links.parent]);
        let instead = |child| if child == x { heir } else { child };
        // A root's `unord` is the root list, which x has just joined.
        let replaced = new.ord == instead(old.ord) && (old.parent == NIL || new.unord == instead(old.unord));
        let kept = arena[x].ord == links.ord && arena[x].parent == NIL && new.parent == old.parent;
        self.judge.see(M::OneCut, (cuts - 1).abs() + i64::from(!(replaced && kept)));
        self.op.mislinked += i64::from(heir != NIL && arena[heir].parent != links.parent);
    }

    /// How far the subtree at `path[index]` fell in rank. At x, that is from x to its heir.
    #[inline(always)]
    fn fall(&self, index: usize) -> i32 {
        let (id, old) = self.decrease.path[index];
        old.rank() - self.tags.get(if index == 0 { self.decrease.links.unord } else { id }).rank()
    }

    #[inline(always)]
    fn check_falls<K, V>(&mut self, arena: &Arena<K, V>) {
        for index in 0..self.decrease.path.len() {
            self.check_rank(arena, self.decrease.path[index].0);
            if (1..=self.decrease.steps).contains(&index) {
                self.judge.see(M::Shrinking, self.fall(index) - self.fall(index - 1));
            }
        }
    }

    /// The type-2 proof: who can turn bad above the old parent.
    #[inline(always)]
    fn check_statuses<K, V>(&mut self, arena: &Arena<K, V>) {
        for index in 2..self.decrease.path.len() {
            let (id, old) = self.decrease.path[index];
            let change = self.tags.since(id, old);
            if change.turned_bad() {
                let through_ord = arena[id].ord == self.decrease.path[index - 1].0;
                let child_fall = if through_ord { self.fall(index - 1) } else { 0 };
                self.judge.see(M::TurnsBad, self.fall(index) - child_fall);
                if child_fall == 1 {
                    self.judge.see(M::BadIsLast, self.decrease.steps as i64 - index as i64);
                }
            }
        }
    }

    /// The type-1 proofs: who can turn red, and what each gains.
    #[inline(always)]
    fn check_colors(&mut self) {
        let steps = self.decrease.steps as i64;
        let (x, old) = self.decrease.path[0];
        let own = self.tags.since(x, old);
        if old.shape.diffs().1 == 0 {
            self.judge.see(M::ZeroChildSteps, steps);
            self.judge.see(M::ZeroChildGain, own.gain);
        } else {
            self.judge.see(M::NodeGain, own.gain);
            self.judge.see(M::NodeTurnsRed, own.turned_red());
        }
        let mut turned = [0i64; 3];
        turned[old.color() as usize] += i64::from(own.turned_red());
        let mut root_turned = 0;
        for index in 1..self.decrease.path.len() {
            let (id, old) = self.decrease.path[index];
            let (change, later) = (self.tags.since(id, old), steps - index as i64);
            if later >= 0 && old.color() == Color::Yellow {
                self.judge.see(M::YellowIsLast, later);
            }
            if later > 0 {
                self.judge.see(M::StepGain, change.gain);
            }
            if change.turned_red() {
                turned[old.color() as usize] += 1;
                root_turned += i64::from(old.shape.is_root());
                self.judge.see(M::AncestorGain, change.gain);
                self.judge.see(M::AncestorIsLast, later);
            }
        }
        self.judge.see(M::GreenToRed, turned[Color::Green as usize]);
        self.judge.see(M::YellowToRed, turned[Color::Yellow as usize]);
        self.judge.see(M::NewRedRoots, root_turned + i64::from(own.new.color() == Color::Red));
        self.judge.see(M::RootsTurnRed, root_turned + i64::from(own.turned_red()));
    }
}
