//! Each heap's books.

pub mod fibonacci;
pub mod half_trees;
