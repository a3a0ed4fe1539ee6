//! Any calls on `RpHeap` and `HeapPool`, with stale and foreign handles, and comparisons, drops and predicates that panic.
#![no_main]

#[path = "../../proptests/library/mod.rs"]
mod library;

use library::{Call, Container, Rule};

libfuzzer_sys::fuzz_target!(|input: (Container, Rule, Vec<Call>)| {
    let (container, rule, calls) = input;
    library::run(container, rule, &calls);
});
