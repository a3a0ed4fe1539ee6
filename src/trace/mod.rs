//! Operations, and the file formats that carry them.

mod format;
pub mod graph;
pub mod input;
mod key;
pub mod model;
mod op;
pub mod text;

pub use format::{Format, ReadOptions, read};
pub use key::Key;
pub use op::{MAIN, Name, Op, Sink};
