//! One folder for each kind of structure, with all that is special to it.
//!
//! [`interface`] has the trait that a family implements, and [`registry`] lists the families. The rest of
//! the crate sees only those two. [`half_tree`] is no family: it has what those made of half trees share.

pub mod catalog;
pub mod chosen_pairs;
#[cfg(feature = "cli")]
pub mod experiment;
pub mod interface;

pub mod half_tree;
pub mod registry;

pub mod binomial;
pub mod fibonacci;
pub mod rank_pairing;
pub mod simpler;
pub mod tournament;
