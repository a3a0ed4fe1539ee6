//! The files that carry operations: traces in several spellings, and graphs, which stand for a search.

pub mod cells;
mod detect;
pub mod dimacs5;
pub mod edges;
mod format;
pub mod gr;
pub mod graph;
pub mod loose;
pub mod lst;
pub mod matrix;
pub mod numbers;
mod reading;
pub mod refusal;
pub mod sheet;
pub mod spelling;
pub mod text;
pub mod ties;

pub use format::Format;
pub use reading::{ReadOptions, read, read_with_reach};
