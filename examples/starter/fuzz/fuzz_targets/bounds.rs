#![no_main]

use std::sync::LazyLock;

use starter::{Move, PairingHeap, Suite, options};

static SUITE: LazyLock<Suite<PairingHeap>> = LazyLock::new(|| options().suite().unwrap());

libfuzzer_sys::fuzz_target!(|moves: Vec<Move>| SUITE.play(&moves).unwrap());
