//! Which heap holds an item, across melds: a union-find whose sets are freed with their last user.

/// A set's place in [`Membership`].
pub type Label = u32;

#[derive(Clone, Copy)]
struct Set {
    /// Itself in a representative.
    parent: Label,
    /// Items that carry this label, sets whose parent it is, and the heap that it stands for.
    users: u32,
    /// The heap's slot. Meaningful in a representative only.
    heap: u32,
    /// An upper bound on the height, for union by rank.
    height: u32,
}

/// Labels, each leading to a heap.
#[derive(Clone, Default)]
pub struct Membership {
    sets: Vec<Set>,
    free: Vec<Label>,
}

impl Membership {
    /// A label for a new heap, which is its one user.
    pub fn create(&mut self, heap: u32) -> Label {
        let label = self.free.pop().unwrap_or(self.sets.len() as Label);
        let set = Set { parent: label, users: 1, heap, height: 0 };
        match self.sets.get_mut(label as usize) {
            Some(slot) => *slot = set,
            None => self.sets.push(set),
        }
        label
    }

    /// The most labels that have been in use at one time.
    pub fn room(&self) -> usize {
        self.sets.len()
    }

    /// Adds a user.
    #[inline]
    pub fn acquire(&mut self, label: Label) {
        self.sets[label as usize].users += 1;
    }

    /// Takes a user away.
    #[inline]
    pub fn release(&mut self, mut label: Label) {
        loop {
            let set = &mut self.sets[label as usize];
            set.users -= 1;
            if set.users > 0 {
                return;
            }
            self.free.push(label);
            if set.parent == label {
                return;
            }
            label = set.parent;
        }
    }

    /// Unites the labels of two heaps. The result stands for the first; the second heap is gone.
    pub fn unite(&mut self, kept: Label, gone: Label) -> Label {
        let (a, b) = (self.sets[kept as usize], self.sets[gone as usize]);
        let (top, under) = if a.height < b.height { (gone, kept) } else { (kept, gone) };
        self.sets[under as usize].parent = top;
        let set = &mut self.sets[top as usize];
        set.heap = a.heap;
        set.height += u32::from(a.height == b.height);
        self.acquire(top);
        self.release(under);
        top
    }

    /// The heap that a label leads to. Halves the path on the way.
    #[inline]
    pub fn heap_of(&mut self, mut label: Label) -> u32 {
        loop {
            let parent = self.sets[label as usize].parent;
            let above = self.sets[parent as usize];
            if above.parent == parent {
                return above.heap;
            }
            self.sets[label as usize].parent = above.parent;
            self.acquire(above.parent);
            self.release(parent);
            label = above.parent;
        }
    }
}
