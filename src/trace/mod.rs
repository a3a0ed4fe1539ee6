//! Operations, and the file formats that carry them.

#[cfg(feature = "harness")]
mod cells;
#[cfg(feature = "harness")]
mod dimacs5;
#[cfg(feature = "harness")]
mod edges;
#[cfg(feature = "harness")]
mod format;
#[cfg(feature = "harness")]
mod gr;
#[cfg(feature = "harness")]
pub mod graph;
mod gzip;
pub mod input;
mod key;
#[cfg(feature = "harness")]
mod loose;
#[cfg(feature = "harness")]
mod lst;
#[cfg(feature = "harness")]
mod matrix;
pub mod model;
#[cfg(feature = "harness")]
mod numbers;
mod op;
mod queue;
mod record;
#[cfg(feature = "harness")]
mod refusal;
#[cfg(feature = "harness")]
mod sheet;
#[cfg(feature = "harness")]
mod spelling;
#[cfg(feature = "cli")]
pub mod spool;
#[cfg(feature = "harness")]
pub mod text;
#[cfg(feature = "harness")]
mod ties;

#[cfg(feature = "cli")]
pub use format::Format;
#[cfg(feature = "harness")]
pub use format::{ReadOptions, read};
pub use key::Key;
pub use op::{MAIN, Name, Op};
#[cfg(feature = "harness")]
pub use op::{Sink, Take, up_to_operation};
pub use record::Recorder;
