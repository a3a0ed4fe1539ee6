//! Experiments.

pub mod fibonacci;
pub mod fit;
pub mod rank_pairing;
pub mod simpler;
