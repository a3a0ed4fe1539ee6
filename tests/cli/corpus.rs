//! Public graphs and traces, from the folder that `RPCHECK_CORPUS` names. They are not in this repository.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::*;

fn corpus() -> PathBuf {
    std::env::var_os("RPCHECK_CORPUS").expect("RPCHECK_CORPUS names the corpus").into()
}

fn distances(graph: &str) -> BTreeMap<u64, u64> {
    let mut arcs = BTreeMap::<u64, Vec<(u64, u64)>>::new();
    for line in graph.lines().filter(|line| line.starts_with("a ")) {
        let numbers =
            Vec::from_iter(line.split_whitespace().skip(1).map(|word| word.parse::<u64>().unwrap()));
        arcs.entry(numbers[0]).or_default().push((numbers[1], numbers[2]));
    }
    let (mut settled, mut queue) = (BTreeMap::new(), BinaryHeap::from([Reverse((0, 1))]));
    while let Some(Reverse((distance, node))) = queue.pop() {
        settled.entry(node).or_insert_with(|| {
            queue.extend(
                arcs.get(&node).into_iter().flatten().map(|(to, weight)| Reverse((distance + weight, *to))),
            );
            distance
        });
    }
    settled
}

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn road_networks_give_the_distances_of_a_binary_heap() {
    for name in ["rome99.gr", "DE.gr", "spbad-512.gr", "generated/splib-sprand.gr"] {
        let graph = std::fs::read_to_string(corpus().join(name)).unwrap();
        pipe("check -", &graph).exits(0);
        for analysis in RP_HEAPS {
            let rows = pipe(&format!("ledger - --analysis {analysis} --json"), &graph).exits(0).rows();
            let settled = rows.iter().filter(|row| row["op"] == "delete-min");
            let found = settled
                .map(|row| (row["item"].as_str().unwrap().parse().unwrap(), row["key"].as_u64().unwrap()));
            assert!(BTreeMap::from_iter(found) == distances(&graph), "{name} {analysis}");
        }
    }
}

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn every_file_passes_check_and_converts_to_the_same_trace() {
    let entries = [corpus(), corpus().join("generated")].map(|folder| std::fs::read_dir(folder).unwrap());
    let paths = entries.into_iter().flatten().map(|entry| entry.unwrap().path());
    let files =
        Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|extension| extension != "md")));
    assert!(!files.is_empty());
    for bytes in files.iter().map(|path| std::fs::read(path).unwrap()) {
        let worst = |ran: Ran| {
            Vec::from_iter(
                ran.exits(0).claims().iter().map(|claim| [claim["checked"].clone(), claim["worst"].clone()]),
            )
        };
        let converted = pipe("convert -", &bytes).exits(0).out;
        assert_eq!(worst(pipe("check - --json", &bytes)), worst(pipe("check - --json", converted)));
    }
}

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn the_page_for_a_road_network_stays_under_5_mb() {
    let page = pipe(
        "report - --analysis type1-fresh-first --output -",
        std::fs::read(corpus().join("DE.gr")).unwrap(),
    );
    assert!((100_000..5_000_000).contains(&page.exits(0).out.len()));
}

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn a_max_queue_returns_the_keys_that_its_producer_noted() {
    let trace = std::fs::read_to_string(corpus().join("generated/dimacs5-ni-max.txt")).unwrap();
    let noted = trace.lines().filter_map(|line| line.strip_prefix("dmx")?.trim().parse::<f64>().ok());
    let rows = pipe("ledger - --analysis type2 --json", &trace).exits(0).rows();
    let removals = rows.iter().filter(|row| row["op"] == "delete-min" || row["op"] == "delete");
    let returned = Vec::from_iter(removals.map(|row| -row["key"].as_f64().unwrap()));
    assert!(!returned.is_empty());
    assert_eq!(returned, Vec::from_iter(noted));
}

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn a_tie_goes_to_the_item_that_the_producer_removed() {
    let trace = std::fs::read(corpus().join("generated/dimacs5-nix-ties.txt")).unwrap();
    let ran = pipe("ledger - --analysis type2 --json", trace).exits(0);
    assert!(ran.err.contains(":4468: later lines show"), "{}", ran.err);
    assert_eq!(ran.rows().iter().find(|row| row["line"] == 4468).unwrap()["item"], "1506");
}
