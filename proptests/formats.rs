//! What is written in each format is read back as the same thing. Certificates are in `potentials.rs`.

use std::io::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rpcheck::Analysis;
use rpcheck::internal::trials::{SuiteSubject, SuiteTrace};
use serde_json::Value;

use crate::strategies::{Case, Source, Trial};
use crate::support::{RP_HEAPS, rpcheck};

/// An operation of a single queue, which every format can carry. Items are numbered from 1.
#[derive(Clone, Copy, Debug)]
enum Operation {
    Insert { item: u32, key: u32 },
    Decrease { item: u32, key: u32 },
    FindMin,
    DeleteMin,
}

/// Legal sequences of them.
fn operations() -> impl Strategy<Value = Vec<Operation>> {
    vec((0..8u8, 0..1000u32), 1..60).prop_map(|draws| {
        // The keys and the items in the queue, least first.
        let mut queue: Vec<(u32, u32)> = Vec::new();
        let mut operations = Vec::new();
        for (item, (kind, number)) in (1..).zip(draws) {
            operations.push(match kind {
                4 => Operation::FindMin,
                5 if !queue.is_empty() => {
                    queue.remove(0);
                    Operation::DeleteMin
                }
                6 | 7 if !queue.is_empty() => {
                    let place = number as usize % queue.len();
                    let (key, item) = &mut queue[place];
                    *key = number.min(*key);
                    Operation::Decrease { item: *item, key: *key }
                }
                _ => {
                    queue.push((number, item));
                    Operation::Insert { item, key: number }
                }
            });
            queue.sort_unstable();
        }
        operations
    })
}

fn as_text(operations: &[Operation]) -> String {
    let line = |operation: &Operation| match operation {
        Operation::Insert { item, key } => format!("insert {item} {key}\n"),
        Operation::Decrease { item, key } => format!("decrease-key {item} {key}\n"),
        Operation::FindMin => "find-min\n".to_owned(),
        Operation::DeleteMin => "delete-min\n".to_owned(),
    };
    operations.iter().map(line).collect()
}

fn as_dimacs5(operations: &[Operation]) -> String {
    let line = |operation: &Operation| match operation {
        Operation::Insert { item, key } => format!("ins {key} {item}\n"),
        Operation::Decrease { item, key } => format!("dcr {key} {item}\n"),
        Operation::FindMin => "fmn\n".to_owned(),
        Operation::DeleteMin => "dmn\n".to_owned(),
    };
    operations.iter().map(line).collect()
}

fn as_lst(operations: &[Operation]) -> Vec<u8> {
    // The header counts the records in 64 bits, then the queues and the nodes. The first record makes queue 0.
    let mut words = vec![operations.len() as u32 + 1, 0, 1, 100, 0, 0];
    for &operation in operations {
        // A record is a code and a queue, then its fields. A key takes two words.
        match operation {
            Operation::Insert { item, key } => words.extend([6, 0, item, key, 0, item]),
            Operation::Decrease { item, key } => words.extend([10, 0, item, key, 0]),
            Operation::FindMin => words.extend([7, 0]),
            Operation::DeleteMin => words.extend([9, 0]),
        }
    }
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Keys as a trace may spell them, each with its nearest double.
fn keys() -> impl Strategy<Value = (String, f64)> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![
        any::<i64>().prop_map(|key| (key.to_string(), key as f64)),
        any::<u64>().prop_map(|key| (key.to_string(), key as f64)),
        (POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO).prop_map(|key| (format!("{key:e}"), key)),
    ]
}

/// The distance from node 1 to each node, by relaxing every arc once for each node.
fn distances(nodes: usize, arcs: &[(usize, usize, u64)]) -> Vec<Option<u64>> {
    let mut distance = vec![None; nodes + 1];
    distance[1] = Some(0);
    for &(tail, head, weight) in arcs.iter().cycle().take(nodes * arcs.len()) {
        let through = distance[tail].map(|to_tail| to_tail + weight);
        distance[head] = distance[head].into_iter().chain(through).min();
    }
    distance
}

fn type2() -> SuiteSubject<'static> {
    SuiteSubject(rpcheck::internal::analyses().iter().find(|analysis| analysis.name() == "type2").unwrap())
}

fn trace_of(case: &Case) -> SuiteTrace {
    match case.build(type2()) {
        Trial::Trace(trace) => trace,
        Trial::Planted { .. } => unreachable!("only traces are drawn"),
    }
}

proptest! {
    #![proptest_config(crate::config(100))]

    #[test]
    fn a_text_trace_is_read_back_in_any_encoding(case in Source::Random.cases(type2()).unwrap()) {
        let trace = trace_of(&case);
        let text = trace.print();
        for bytes in [gzip(text.as_bytes()), utf16(&text), text.replace('\n', "\r\n").into(), text.into()] {
            prop_assert_eq!(&SuiteTrace::read(&bytes)?, &trace);
        }
    }

    #[test]
    fn names_and_keys_are_kept_exactly(item in "[!\"$-~à-ÿ]{1,30}", (key, nearest) in keys()) {
        // A comma at the end of a name separates it from the key.
        prop_assume!(!item.ends_with(','));
        let trace = SuiteTrace::parse(&format!("insert {item} {key}"))?;
        let printed = trace.print();
        prop_assert_eq!(&SuiteTrace::parse(&printed)?, &trace);
        let words = Vec::from_iter(printed.split_whitespace());
        prop_assert_eq!((words[1], words[2].parse::<f64>()?), (item.as_str(), nearest));
        if !key.contains('e') {
            prop_assert_eq!(words[2], key);
        }
    }

    #[test]
    fn dimacs5_and_lst_traces_carry_the_same_operations(operations in operations()) {
        let expected = SuiteTrace::parse(&as_text(&operations))?;
        prop_assert_eq!(&SuiteTrace::read(as_dimacs5(&operations).as_bytes())?, &expected);
        prop_assert_eq!(&SuiteTrace::read(&as_lst(&operations))?, &expected);
        prop_assert_eq!(&SuiteTrace::read(&gzip(&as_lst(&operations)))?, &expected);
    }

    #[test]
    fn a_graph_is_read_as_a_search_that_finds_its_distances(arcs in vec((1..=12usize, 1..=12usize, 0..50u64), 0..60)) {
        let lines = String::from_iter(arcs.iter().map(|(tail, head, weight)| format!("a {tail} {head} {weight}\n")));
        let trace = SuiteTrace::read(format!("p sp 12 {}\n{lines}", arcs.len()).as_bytes())?;
        let mut last_key = vec![None; 13];
        for line in trace.print().lines() {
            if let [_, node, key] = Vec::from_iter(line.split(' '))[..] {
                last_key[node.parse::<usize>()?] = Some(key.parse::<u64>()?);
            }
        }
        prop_assert_eq!(last_key, distances(12, &arcs));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 200, ..crate::config(6) })]

    #[test]
    fn an_audit_of_the_snapshots_finds_the_costs_of_the_ledger(
        name in select(&RP_HEAPS[..]),
        case in Source::Random.cases(type2()).unwrap(),
    ) {
        let text = format!("insert first 0\n{}delete-min\n", trace_of(&case).print());
        let run = |args: &[&str], input: &str| {
            rpcheck(&[args, &["-", "--analysis", name, "--json"]].concat(), input).map_err(TestCaseError::fail)
        };
        let snapshots = run(&["ledger", "--snapshots"], &text)?;
        let audit: Value = serde_json::from_str(&run(&["audit"], &snapshots)?)?;

        let analysis = Analysis::builtin(name)?;
        let seen = SuiteSubject(&analysis).replay(&SuiteTrace::parse(&text)?, 0)?;
        for id in ["insert.amortized", "decrease-key.amortized", "delete-min.amortized"] {
            let claim = SuiteSubject(&analysis).claims().into_iter().find(|claim| claim.id == id).unwrap();
            let audited = audit["claims"].as_array().unwrap().iter().find(|claim| claim["id"] == id).unwrap();
            prop_assert_eq!(audited["checked"].as_u64(), Some(seen[claim.index].checked), "{}", id);
            prop_assert_eq!(audited["worst"].as_f64(), seen[claim.index].worst, "{}", id);
        }
    }

    #[test]
    fn shards_merge_into_the_report_of_a_single_run(seed in any::<u32>(), shards in 1..=4) {
        let verify = |more: &str| {
            let command = format!("verify --analysis tournament --json --operations 3000 --seed {seed} {more}");
            rpcheck(&Vec::from_iter(command.split_whitespace()), "").map_err(TestCaseError::fail)
        };
        let folder = tempfile::tempdir()?;
        let mut merge = vec!["merge".to_owned(), "--json".to_owned()];
        for shard in 1..=shards {
            let path = folder.path().join(format!("{shard}.json"));
            std::fs::write(&path, verify(&format!("--shard {shard}/{shards}"))?)?;
            merge.push(path.display().to_string());
        }
        let merged = rpcheck(&Vec::from_iter(merge.iter().map(String::as_str)), "").map_err(TestCaseError::fail)?;
        prop_assert_eq!(merged, verify("")?);
    }
}
