//! What a heap answers to a call that it cannot carry out.

use std::fmt;

/// Why an operation was refused. The heap is as it was before the call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeapError {
    /// The handle's item was popped or removed.
    #[error("the handle's item has left the heap")]
    StaleHandle,
    /// The handle came from another [`RpHeap`](crate::RpHeap) or [`HeapPool`](crate::HeapPool).
    #[error("the handle belongs to another heap")]
    ForeignHandle,
    /// The new key is larger than the item's key.
    #[error("the new key is larger than the current one")]
    KeyIncrease,
    /// The heap was removed or melded into another, or belongs to another pool.
    #[error("no such heap in this pool")]
    NoSuchHeap,
    /// Both arguments of a meld name one heap.
    #[error("a heap cannot be melded with itself")]
    SelfMeld,
}

/// A push named a heap that the pool does not have. The item comes back.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("no such heap in this pool")]
pub struct PushError<K, V> {
    /// The key that was not inserted.
    pub key: K,
    /// The value that was not inserted.
    pub value: V,
}

impl<K, V> fmt::Debug for PushError<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushError").finish_non_exhaustive()
    }
}
