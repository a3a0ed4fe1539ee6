//! Verdicts on claims, with their evidence, in the form that is printed as JSON.

pub mod outcome;
pub mod result;
