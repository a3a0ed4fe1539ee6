//! The bounds that are proved for a random potential, against real heaps under that potential.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rpcheck::Analysis;
use rpcheck::internal::trials::SuiteSubject;

use crate::strategies::Source;
use crate::support::failure::FOLDER;
use crate::support::suite::search;

/// The analyses whose weights are changed.
const FILES: [&str; 6] = [
    include_str!("../invariants/type2.toml"),
    include_str!("../invariants/type2-improved.toml"),
    include_str!("../invariants/type1-red-first.toml"),
    include_str!("../invariants/type1-fresh-first.toml"),
    include_str!("../invariants/type2-one-tree.toml"),
    include_str!("../invariants/fibonacci.toml"),
];
/// Where the analysis of a failed case is saved, in [`FOLDER`].
const SAVED: &str = "random-potential.toml";
/// The forests planted under each potential.
const FORESTS: u32 = 100;

/// The heap and the classes of an analysis file with no claims, the potential times `factor`, and each
/// weight then moved by some quarters. Weights far from those of the paper have no bounds to test.
fn reweighted(file: &str, factor: i64, quarters: &[i64]) -> String {
    let mut quarters = quarters.iter().cycle();
    let mut text = String::new();
    // A list of claims to omit is the only value that starts a line with spaces, and ends with a line of its own.
    let omits = |line: &str| line.starts_with("omit") || line.starts_with("    \"") || line == "]";
    let lines = file.lines().take_while(|&line| line != "[[claim]]");
    for line in lines.filter(|line| !(file.contains("\nomit") && omits(line))) {
        match line.split_once(" = ") {
            Some(("name" | "include", _)) if !text.contains("[[class]]") => continue,
            Some((multiple @ ("per_rank" | "per_slack"), "1")) => text += &format!("{multiple} = {factor}"),
            Some(("weight", weight)) => {
                let moved = 4 * factor * weight.parse::<i64>().unwrap() + quarters.next().unwrap();
                text += &format!("weight = '{}/4'", moved.max(0));
            }
            _ => text += line,
        }
        text.push('\n');
    }
    text
}

/// Proves what can be proved of a potential and tests it. Returns the number of bounds tested.
fn check(potential: &str, seed: u64) -> Result<usize, String> {
    // A file must make some claim.
    let unproved = format!("{potential}[[claim]]\nid = 'potential.empty'\nexactly = 0\n");
    let analysis = Analysis::from_toml(&unproved).map_err(|error| error.to_string())?;
    let bounds = SuiteSubject(&analysis).certified_bounds().map_err(|error| error.to_string())?;

    let mut text = potential.to_owned();
    for (measure, bound) in &bounds {
        text += &format!("[[claim]]\nid = '{measure}'\nat_most = {bound}\n");
    }
    let analysis = Analysis::from_toml(&text).map_err(|error| error.to_string())?;
    let subject = SuiteSubject(&analysis);
    let claims = subject.claims();

    let path = format!("{FOLDER}/{SAVED}");
    let mut checked = vec![0; claims.len()];
    for (source, cases) in [(Source::Planted, FORESTS), (Source::Random, 3)] {
        let config = Config {
            cases,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            ..crate::config(cases)
        };
        let totals = search(subject, &path, &claims, source, config, 0).map_err(|report| {
            match std::fs::write(&path, &text) {
                // Proptest adds a full stop, which must not join the command.
                Ok(()) => format!("{report}\nIts potential is in {path}"),
                Err(error) => format!("{report}\n{path} cannot be written ({error}):\n{text}"),
            }
        })?;
        checked.iter_mut().zip(totals).for_each(|(count, seen)| *count += seen.checked);
    }
    Ok(checked[..bounds.len()].iter().filter(|&&count| count > 0).count())
}

#[test]
fn a_bound_that_is_proved_for_a_random_potential_holds_on_real_heaps() {
    let quarters = prop::collection::vec(-2..=3i64, 8);
    let potentials = (select(&FILES[..]), 1..=3i64, quarters)
        .prop_map(|(file, factor, quarters)| reweighted(file, factor, &quarters));
    // Each step of shrinking runs a whole proof.
    let config = Config { source_file: Some(file!()), max_shrink_iters: 12, ..crate::config(12) };
    let fully_bounded = Cell::new(0);
    let outcome =
        TestRunner::new(config).run(&(potentials, any::<u64>().no_shrink()), |(potential, seed)| {
            let tested = check(&potential, seed).map_err(TestCaseError::fail)?;
            fully_bounded.set(fully_bounded.get() + u32::from(tested == 4));
            Ok(())
        });
    if let Err(error) = outcome {
        panic!("{error}");
    }
    println!("{} potentials had all four bounds", fully_bounded.get());
    assert!(fully_bounded.get() > 0, "no potential had a bound for every operation");
}
