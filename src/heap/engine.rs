//! The heap operations, on root lists that share one forest.

use super::HeapError;
use super::arena::{Arena, Id, NIL};
use super::delayed::DelayedCuts;
use super::event::{Event, Listen, OpKind};
use super::forest::Forest;
use super::pass::Pass;
use super::policy::Rules;

/// One heap: a circular list of roots.
#[derive(Clone, Debug, Default)]
pub struct Roots<T> {
    /// The root of least key, or `NIL` exactly when `len` is 0.
    pub first: Id,
    /// Items in all its trees.
    pub len: usize,
    /// Key decreases that the policy has put off.
    pub pending: T,
}

/// Why a node is made a root.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    /// The key decrease or the delete under way acts on it.
    Operation,
    /// Its key fell earlier, and its cut was put off.
    DelayedCut,
    /// It is not: its key fell, but the policy lets it stay where it is.
    None,
}

/// A forest under a policy.
///
/// An operation compares keys before it changes anything, except inside a [`Pass`], which recovers.
/// The caller brings its own records up to date and then calls [`Engine::end`], as an observer may panic there.
#[derive(Clone)]
pub struct Engine<K, V, P, O> {
    /// The trees of all heaps.
    pub forest: Forest<K, V, O>,
    policy: P,
}

impl<K, V, P, O> Engine<K, V, P, O> {
    /// An engine with no items.
    pub fn new(policy: P, observer: O) -> Self {
        Self {
            forest: Forest {
                arena: Arena::new(),
                buckets: Default::default(),
                next_pending: Vec::new(),
                chosen_pairs: Vec::new(),
                marks: Vec::new(),
                path_ends: Vec::new(),
                observer,
            },
            policy,
        }
    }
}

impl<K: Ord, V, P: Rules, O: Listen<K>> Engine<K, V, P, O> {
    /// Announces an operation on `n` items.
    #[inline(always)]
    pub fn begin(&mut self, op: OpKind, n: usize) {
        if let Some(name) =
            P::NAME_IN_ANALYSIS_FILES.filter(|_| O::IS_LISTENING && self.forest.arena.is_unused())
        {
            self.forest.observer.meet(name);
        }
        self.forest.emit(Event::Begin { op, n });
    }

    /// Announces the end of an operation on `node` in the heap numbered `heap`.
    #[inline(always)]
    pub fn end(&mut self, first: Id, node: Id, heap: u64) {
        self.forest.emit(Event::End { first, node, heap, other: heap });
    }

    /// The node of least key.
    #[inline]
    pub fn least(&self, roots: &Roots<P::Pending>) -> Option<Id> {
        let (arena, waiting) = (&self.forest.arena, roots.pending.least());
        if waiting != NIL && arena.key(waiting) < arena.key(roots.first) {
            return Some(waiting);
        }
        (roots.first != NIL).then_some(roots.first)
    }

    #[inline(always)]
    pub(super) fn join(&mut self, roots: &mut Roots<P::Pending>, other: Id, other_leads: bool) {
        roots.first = if roots.first == NIL {
            other
        } else {
            let (first, other) = if other_leads { (other, roots.first) } else { (roots.first, other) };
            self.policy.unite(&mut self.forest, first, other)
        };
    }

    /// Adds an item as a new root.
    #[inline]
    pub fn insert(&mut self, roots: &mut Roots<P::Pending>, key: K, value: V) -> Id {
        self.begin(OpKind::Insert, roots.len);
        let leads = self.forest.leads(&key, roots.first);
        let node = self.forest.arena.allocate(key, value);
        self.forest.emit(Event::Inserted(node));
        self.join(roots, node, leads);
        roots.len += 1;
        node
    }

    /// Moves every tree of `other` to `roots`.
    #[inline]
    pub fn meld(&mut self, roots: &mut Roots<P::Pending>, other: &mut Roots<P::Pending>) {
        self.begin(OpKind::Meld, roots.len + other.len);
        if other.first != NIL {
            let leads = roots.first == NIL || self.forest.less(other.first, roots.first);
            let other = std::mem::take(other);
            self.join(roots, other.first, leads);
            roots.len += other.len;
            roots.pending.append(&mut self.forest, other.pending);
        }
    }

    /// Lowers a node's key and returns the old one.
    #[inline]
    pub fn decrease(&mut self, roots: &mut Roots<P::Pending>, node: Id, key: K) -> Result<K, HeapError> {
        self.begin(OpKind::DecreaseKey, roots.len);
        self.forest.observer.count_comparison();
        if *self.forest.arena.key(node) < key {
            return Err(HeapError::KeyIncrease);
        }
        let leads = self.forest.leads(&key, roots.first);
        let old = std::mem::replace(self.forest.arena.entry_mut(node).0, key);
        let is_root = self.forest.arena[node].parent == NIL;
        if !is_root && self.policy.delays_cuts() {
            roots.pending.push(&mut self.forest, node);
        } else {
            let stays = !is_root && !self.policy.needs_cut(&mut self.forest, node);
            self.promote(roots, node, leads, if stays { Cause::None } else { Cause::Operation });
        }
        Ok(old)
    }

    /// The structural part of a key decrease. If there is a cause, a non-root is cut loose, and its tree joins
    /// the others as that of an insert would. If the node `leads`, it is the first root afterwards.
    #[inline(always)]
    fn promote(&mut self, roots: &mut Roots<P::Pending>, node: Id, leads: bool, cause: Cause) {
        self.forest.emit(Event::Decreasing { node, resumed: cause == Cause::DelayedCut });
        if self.forest.arena[node].parent != NIL && cause != Cause::None {
            self.policy.detach(&mut self.forest, node);
            self.forest.emit(Event::Detached);
            self.join(roots, node, leads);
        } else if leads {
            roots.first = node;
        }
        self.forest.emit(Event::Decreased);
    }

    #[inline(always)]
    fn resume_pending(&mut self, roots: &mut Roots<P::Pending>) {
        while let Some(node) = roots.pending.pop(&mut self.forest) {
            let leads = self.forest.less(node, roots.first);
            self.promote(roots, node, leads, Cause::DelayedCut);
        }
    }

    /// Takes out the node of least key.
    #[inline]
    pub fn delete_min(&mut self, roots: &mut Roots<P::Pending>) -> Option<(Id, (K, V))> {
        self.begin(OpKind::DeleteMin, roots.len);
        self.resume_pending(roots);
        let node = roots.first;
        (node != NIL).then(|| (node, self.delete_root(roots, node)))
    }

    /// Takes out any node, as if its key had first been decreased below all others.
    pub fn delete(&mut self, roots: &mut Roots<P::Pending>, node: Id) -> (K, V) {
        self.begin(OpKind::Delete, roots.len);
        self.resume_pending(roots);
        let least = roots.first;
        self.promote(roots, node, true, Cause::Operation);
        // The node's key has not really fallen. If a comparison panics, the heap must still know its least item.
        roots.first = least;
        self.delete_root(roots, node)
    }

    fn delete_root(&mut self, roots: &mut Roots<P::Pending>, root: Id) -> (K, V) {
        self.forest.emit(Event::Deleting(root));
        let rest = self.forest.visit(root).unord;
        let waiting = self.policy.disassemble(&mut self.forest, root, rest);
        self.forest.emit(Event::Disassembled);
        let mut pass = Pass::new(&mut self.forest, &mut roots.first, waiting, root);
        self.policy.play(&mut pass);
        pass.finish();
        roots.len -= 1;
        self.forest.arena.release(root)
    }
}
