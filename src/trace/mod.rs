//! Operations, and the file formats that carry them.

mod dimacs5;
mod format;
pub mod graph;
pub mod input;
mod key;
mod lst;
pub mod model;
mod op;
mod record;
#[cfg(feature = "cli")]
pub mod spool;
pub mod text;

pub use format::{Format, ReadOptions, read};
pub use key::Key;
pub use op::{MAIN, Name, Op, Sink, Take};
pub use record::Recorder;
