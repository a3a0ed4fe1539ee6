//! Tests of single parts of the crate, which need no forest and no analysis.

mod experiments;
mod growth;
mod heap;
mod help;
mod logarithms;
mod portable;
mod program;
mod prove;
mod rank_rules;
mod representations;
mod trace;
