//! The data structures. They report events to an observer and know nothing of potentials.

pub mod arena;
mod buckets;
mod change;
pub mod delayed;
pub mod engine;
mod error;
pub mod event;
pub mod forest;
mod iter;
pub mod membership;
pub mod one_tree;
pub mod pass;
pub mod policy;
mod pool;
mod single;
#[cfg(feature = "accountant")]
pub mod variants;

pub use arena::Handle;
pub use error::{HeapError, PushError};
pub use event::Observer;
pub use iter::{DrainSorted, IntoIter, Iter, PoolDrainSorted};
pub use one_tree::Type2OneTree;
pub use policy::{Policy, Type1FreshFirst, Type1RedFirst, Type2, Type2Multipass};
pub use pool::{HeapId, HeapPool};
pub use single::RpHeap;
pub use single::bulk::Watching;
