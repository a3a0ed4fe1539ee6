//! The binomial queues of Section 2: perfect half trees, fair matches only, and no key decrease.

pub mod heap;

pub use heap::Binomial;

use crate::family::catalog::{Catalog, Files, embed};

impl Catalog for Binomial {
    const HEAPS: &'static [(&'static str, Self)] = &[
        ("binomial-one-pass", Self::OnePass),
        ("binomial-multipass", Self::Multipass),
        ("binomial-eager", Self::Eager),
    ];
    const ANALYSES: Files = embed!("", ".toml": "binomial-one-pass" "binomial-multipass" "binomial-eager");
}
