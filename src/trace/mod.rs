//! Operations, the file formats that carry them, the reference queue that gives their results, and the recorder.

#[cfg(feature = "harness")]
pub mod formats;
pub mod gzip;
pub mod input;
mod key;
pub mod model;
mod op;
mod queue;
mod record;

pub use key::Key;
pub use op::{MAIN, Name, Op, Sink, Take, lettered, numbered, up_to_operation};
pub use record::Recorder;
