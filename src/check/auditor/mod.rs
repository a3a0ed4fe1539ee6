//! The second opinion.

pub mod binomial;
pub mod by_hand;
pub mod common;
pub mod fibonacci;
pub mod half_trees;
pub mod rank_pairing;
pub mod reading;
pub mod simpler;
pub mod snapshot;
pub mod specification;
pub mod tournament;
