//! The accountant on a program's own heap: tags, phases, and violations as values or as a panic.
//!
//! `cargo run --example accountant`

use rpcheck::{Accountant, Analysis, RpHeap, Type1FreshFirst, Type2};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // With `panicking`, the first operation that breaks a claim stops the program. None does here.
    let accountant = Accountant::new(Analysis::builtin("type1-fresh-first")?).panicking().recording_phases();
    let mut heap = RpHeap::with_observer(Type1FreshFirst, accountant);
    let handles: Vec<_> = (0..8).map(|key| heap.push(key, ())).collect();
    for _ in 0..4 {
        heap.pop();
    }
    for phase in heap.observer().phases() {
        let fresh = phase.tagged.iter().filter(|(_, tags)| tags.fresh).count();
        println!("{:?}: potential {}, {fresh} new fresh root(s)", phase.kind, phase.potential);
    }
    println!("{:?}", heap.tags(handles[7]));
    println!("{:?}", heap.observer().last());

    // Without it, violations are values. This analysis claims too little for an insert.
    let stingy = Analysis::from_toml(
        r#"
        include = ["type2"]
        claim = [{ id = "insert.amortized", at_most = 2 }]
        "#,
    )?;
    let mut heap = RpHeap::with_observer(Type2, Accountant::new(stingy));
    heap.push(1, "one");
    for violation in heap.observer().violations() {
        println!("{violation}");
    }
    assert_eq!(heap.observer().violations()[0].claim, "insert.amortized");
    Ok(())
}
