//! `cargo bench --bench speed [FILTER]`, in this folder: rpcheck against its peers, and checking against not checking.
//!
//! Everything in a group is run in this one process and must give the same checksum. The ratios
//! of median times are printed at the end, and then counts of comparisons. `RPCHECK_GRAPH` names a `.gr` file to add.

mod keys;
mod queues;
mod ratios;
mod workloads;

use criterion::Criterion;
use keys::{Counted, comparisons};
use queues::{Checked, FourAry, Heapz, Lazy, Ours, OursPooled, Priority, RheapsPairing, RheapsRankPairing};
use ratios::Ratios;
use rpcheck::internal::bench;
use rpcheck::{Type1FreshFirst, Type1RedFirst, Type2, Type2Multipass, Type2OneTree};
use workloads::{Graph, Script, Workload};

fn against_peers(ratios: &mut Ratios, name: &str, workload: &impl Workload) {
    let mut group = ratios.group(name);
    group.time("Type2Multipass", || workload.run::<Ours<Type2Multipass>>());
    group.time("Type2", || workload.run::<Ours<Type2>>());
    group.time("Type2OneTree", || workload.run::<Ours<Type2OneTree>>());
    group.time("orx 4-ary", || workload.run::<FourAry>());
    group.time("priority-queue", || workload.run::<Priority>());
    group.time("BinaryHeap", || workload.run::<Lazy>());
    group.time("rheaps pairing", || workload.run::<RheapsPairing>());
    group.time("heapz", || workload.run::<Heapz>());
    group.time("rheaps", || workload.run::<RheapsRankPairing>());
}

fn with_string_keys(ratios: &mut Ratios, name: &str, workload: &impl Workload) {
    let mut group = ratios.group(name);
    group.time("Type2Multipass", || workload.run_with::<String, Ours<Type2Multipass, (), _>>());
    group.time("Type2", || workload.run_with::<String, Ours<Type2, (), _>>());
    group.time("Type2OneTree", || workload.run_with::<String, Ours<Type2OneTree, (), _>>());
    group.time("orx 4-ary", || workload.run_with::<String, FourAry<_>>());
    group.time("priority-queue", || workload.run_with::<String, Priority<_>>());
    group.time("BinaryHeap", || workload.run_with::<String, Lazy<_>>());
}

fn count_comparisons(name: &str, workload: &impl Workload) {
    let runs: [(&str, &dyn Fn() -> u64); 7] = [
        ("Type2Multipass", &|| workload.run_with::<Counted, Ours<Type2Multipass, (), _>>()),
        ("Type2", &|| workload.run_with::<Counted, Ours<Type2, (), _>>()),
        ("Type2OneTree", &|| workload.run_with::<Counted, Ours<Type2OneTree, (), _>>()),
        ("orx 4-ary", &|| workload.run_with::<Counted, FourAry<_>>()),
        ("priority-queue", &|| workload.run_with::<Counted, Priority<_>>()),
        ("BinaryHeap", &|| workload.run_with::<Counted, Lazy<_>>()),
        ("rheaps pairing", &|| workload.run_with::<Counted, RheapsPairing<_>>()),
    ];
    let counts = runs.map(|(heap, run)| format!("{heap} {}", comparisons(run)));
    println!("COMPARISONS {name}: {}", counts.join(" | "));
}

fn with_accountant<P: queues::Named>(ratios: &mut Ratios, name: &str, workload: &impl Workload) {
    let mut group = ratios.group(&format!("{name}, {}", P::NAME));
    group.time("bare", || workload.run::<Ours<P>>());
    group.time("accountant", || workload.run::<Checked<P>>());
}

fn main() {
    let mut ratios = Ratios::new(Criterion::default().configure_from_args());
    against_peers(&mut ratios, "peers: sort 10^5", &Script::sort(100_000));
    against_peers(&mut ratios, "peers: sort 10^6", &Script::sort(1_000_000));
    against_peers(&mut ratios, "peers: Dijkstra, grid", &Graph::grid(700));
    if let Some(path) = std::env::var_os("RPCHECK_GRAPH") {
        against_peers(&mut ratios, "peers: Dijkstra, file", &Graph::read(path.as_ref()));
    }
    against_peers(&mut ratios, "peers: small key decreases", &Script::decreases(100_000, 32, false));
    let to_least = Script::decreases(100_000, 32, true);
    against_peers(&mut ratios, "peers: key decreases to the minimum", &to_least);
    with_string_keys(&mut ratios, "peers: strings, key decreases to the minimum", &to_least);
    let mut group = ratios.group("peers: melds");
    group.time("rpcheck", workloads::melds::<OursPooled>);
    group.time("priority-queue", workloads::melds::<Vec<Priority>>);
    group.time("BinaryHeap", workloads::melds::<Vec<Lazy>>);
    group.time("heapz", workloads::melds::<Vec<Heapz>>);
    group.time("rheaps", workloads::melds::<Vec<RheapsRankPairing>>);
    drop(group);

    for (power, items) in [(4, 10_000), (6, 1_000_000)] {
        for (name, script) in [("sort", Script::sort(items)), ("mix", Script::decreases(items, 2, false))] {
            let name = format!("accountant: {name} 10^{power}");
            with_accountant::<Type2>(&mut ratios, &name, &script);
            with_accountant::<Type1RedFirst>(&mut ratios, &name, &script);
            with_accountant::<Type1FreshFirst>(&mut ratios, &name, &script);
        }
    }

    with_accountant::<Type2>(&mut ratios, "accountant: key decreases to the minimum", &to_least);

    let workloads = bench::Workloads::new(1_000_000);
    let mut group = ratios.group("campaign of 10^6 operations");
    group.time("heap and accountant", || workloads.alone());
    group.time("verify", || workloads.in_campaign());
    drop(group);

    let (mut kept, mut recomputed) = (bench::SteadyHeap::new(100_000), bench::SteadyHeap::new(100_000));
    let mut group = ratios.group("potential at 10^5 items");
    group.time("accountant", || kept.run(400, false));
    group.time("recomputed", || recomputed.run(400, true));
    drop(group);

    let trace = bench::BenchTrace::random(500_000);
    let mut group = ratios.group("check");
    group.time("in memory", || trace.check_in_memory());
    group.time("from text", || trace.check_text());
    drop(group);

    let short = bench::Sorting::new(50_000);
    let mut group = ratios.group("report");
    group.time("ledger", || short.ledger());
    group.time("report", || short.report());
    drop(group);

    // Both do 10^6 operations, so a time that is linear gives a ratio of 1 or less.
    let long = bench::Sorting::new(500_000);
    let mut group = ratios.group("growth of report");
    group.time("10^5 operations, ten times", || (0..10).map(|_| short.report()).sum());
    group.time("10^6 operations", || long.report());
    drop(group);

    for (name, run) in [
        ("cores: verify", bench::verify as fn(usize) -> u64),
        ("cores: explore 12", |threads| bench::explore("type2", 12, threads)),
    ] {
        let mut group = ratios.group(name);
        group.time("two", move || run(2));
        group.time("one", move || run(1));
    }
    ratios.print();

    count_comparisons("sort 10^5", &Script::sort(100_000));
    count_comparisons("Dijkstra, grid", &Graph::grid(700));
    count_comparisons("key decreases to the minimum", &to_least);
}
