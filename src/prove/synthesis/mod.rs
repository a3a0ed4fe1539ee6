//! The linear program whose solutions are the potentials with given bounds.

pub mod classes;
pub mod program;
pub mod rows;
pub mod search;
pub mod vertex;
