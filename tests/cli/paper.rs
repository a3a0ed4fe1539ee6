//! The rest of the paper: Section 2, delayed key decrease, Section 4 and the open questions.

use crate::*;

#[test]
fn heaps_of_section_2_refuse_key_decreases() {
    for analysis in ["tournament", "binomial-one-pass", "binomial-multipass", "binomial-eager"] {
        pipe(&format!("check - --analysis {analysis}"), "insert a 2\ndecrease-key a 1").refuses(":2: ");
        pipe(&format!("ledger - --analysis {analysis}"), "insert a 2\ndelete a").refuses("has no delete");
        run(&format!("generate dijkstra --analysis {analysis} --size 9")).refuses("has key decreases");
        let trace = run(&format!("generate random --analysis {analysis} --size 500")).exits(0).out;
        pipe(&format!("check - --analysis {analysis}"), trace).exits(0);
    }
}

#[test]
fn a_tournament_is_counted_in_comparisons_and_unfair_matches() {
    let rows = pipe(
        "ledger - --analysis tournament --json",
        "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ndelete-min",
    )
    .rows();
    let numbers = Vec::from_iter(
        rows.iter().map(|row| (row["cost"].as_f64().unwrap(), row["potential"].as_f64().unwrap())),
    );
    assert_eq!(numbers, [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (1.0, 2.0), (2.0, 1.0)]);
}

#[test]
fn explore_takes_only_the_shapes_that_a_heap_can_have() {
    // Tournaments are single trees; perfect trees make the compositions of n into powers of 2.
    for (analysis, forests) in
        [("tournament-rise", 1 + 65), ("binomial-one-pass", 41), ("binomial-eager", 10)]
    {
        assert_eq!(
            run(&format!("explore --analysis {analysis} --max-items 6 --json")).exits(0).json()["forests"],
            forests
        );
    }
    run("explore --analysis local-ranks --max-items 4").refuses("does not fix its ranks");
    run("explore --analysis type2-delayed --max-items 4").refuses("which cuts are waiting");
}

#[test]
fn a_delayed_key_decrease_does_constant_work_even_on_the_long_cascade() {
    let trace = run("generate long-cascade --size 200").out + "find-min\ndelete-min\n";
    let rows = pipe("ledger - --analysis type2-delayed --json", &trace).exits(0).rows();
    let [decrease, find, delete] = rows.last_chunk().unwrap();
    assert!(
        decrease["cost"] == 1.0 && find["item"] == decrease["item"] && delete["cost"].as_f64() > Some(190.0)
    );

    let folder = Folder::new();
    folder.write("stingy.toml", edited("type2-delayed", "per_pending = 6", "per_pending = 1"));
    assert_eq!(
        folder.pipe("check - --analysis stingy.toml --json", trace).exits(1).claim("decrease-key.resumed")["verdict"],
        "refuted"
    );
}

#[test]
fn the_four_constructions_grow_as_predicted_and_their_controls_hold() {
    let runs = [
        "bounded-differences --k 6",
        "bounded-differences --b 3 --k 4",
        "local-ranks --k 10",
        "local-ranks --d 2 --k 10",
    ];
    for args in runs.into_iter().chain(["local-ranks-ancestors --k 13", "no-rank-changes --k 55"]) {
        let results = run(&format!("experiment {args} --json")).exits(0).json();
        let ratio =
            results["fitted_exponent"].as_f64().unwrap() / results["predicted_exponent"].as_f64().unwrap();
        assert!((0.9..1.1).contains(&ratio) && results["control_held"] == true, "{args}: {results}");
    }
}

#[test]
fn a_construction_takes_its_parameters() {
    let trace = run("generate local-ranks --d 2 --k 7").exits(0).out;
    let folder = Folder::new();
    folder.write("d2.toml", edited("local-ranks", "parameter = 1", "parameter = 2"));
    let last = folder.pipe("ledger - --analysis d2.toml --json", trace).exits(0).rows().pop().unwrap();
    assert_eq!((&last["h"], &last["n"]), (&8.into(), &(5 * 8 + 7 + 1).into()));
    run("generate random --size 5 --k 3").refuses("takes no b, d or k");
    run("generate bounded-differences --b 9 --k 9").refuses("at most 24");
    run("experiment local-ranks --b 2").refuses("--b is for bounded-differences");
}

#[test]
fn an_experiment_gives_csv_and_a_plot() {
    let folder = Folder::new();
    let csv = folder.run("experiment type1-unrestricted --k 9 --csv --svg plot.svg").exits(0).out;
    let excess =
        Vec::from_iter(csv.lines().skip(1).map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap()));
    assert!(csv.starts_with("n,amortized,bound,excess,") && excess.is_sorted() && excess[4] > 100.0, "{csv}");
    assert!(std::fs::read_to_string(folder.path("plot.svg")).unwrap().contains("<polyline"));
}

#[test]
fn capped_steps_let_ranks_pass_lg_m() {
    let results = run("experiment type1-capped --d 1 --k 8 --json").exits(0).json();
    let row = &results["rows"][4];
    let trace = run(&format!(
        "generate harvest --analysis type1-capped-1 --size 256 --seed {}",
        row[6].as_f64().unwrap()
    ))
    .out;
    assert_eq!(trace.matches("insert").count(), 256);
    let highest =
        &pipe("check - --analysis type1-capped-1 --json", trace).exits(0).claim("rank.highest")["worst"];
    assert!(highest.as_f64() >= row[3].as_f64() && row[3].as_f64() > Some(8.0));
}
