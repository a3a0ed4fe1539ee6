//! The constructions that answer the paper's open questions.

use crate::*;

fn column(results: &Value, name: &str) -> Vec<f64> {
    let index = results["columns"].as_array().unwrap().iter().position(|column| column == name).unwrap();
    results["rows"].as_array().unwrap().iter().map(|row| row[index].as_f64().unwrap()).collect()
}

fn last_row(family: &str, analysis: &str) -> Value {
    let trace = run(&format!("generate {family}")).exits(0).out;
    pipe(&format!("ledger - -a {analysis} --json"), trace).exits(0).rows().pop().unwrap()
}

#[test]
fn the_cycle_has_the_items_of_its_formula_and_every_chosen_match_is_played() {
    for (size, items) in [("-L 2 -M 4", 64), ("--levels 3", 384), ("--size 400", 384), ("-L 1 -M 2", 11)] {
        let trace = run(&format!("generate unrestricted-cycle {size}")).exits(0).out;
        let ran = pipe("ledger - -a type1-unrestricted --json", &trace).exits(0);
        assert_eq!((&ran.rows().pop().unwrap()["n"], ran.err.as_str()), (&items.into(), ""), "{size}");
        pipe("check - --strict", &trace).exits(0);
    }
    run("generate unrestricted-cycle -L 16 -M 10000").refuses("on stubs");
    run("generate random --size 9 -L 2").refuses("takes no --levels");
}

#[test]
fn small_cycles_pass_every_check_and_cost_less_than_the_red_first_bounds() {
    let small = run("experiment unrestricted-cycle --k 3 --json").exits(0).json();
    assert_eq!(small["control_held"], true);
    // L = 2, M = 8: cuts and lowerings 11, leaves 24, inserts 3, deletes 2 + 27/2 + 27/2, the last round 9.
    assert_eq!((column(&small, "cost")[0], column(&small, "key_decreases")[0]), (76.0, 19.0));
    assert!(column(&small, "cost")[1] < column(&small, "red_first_bound")[1]);
}

#[test]
fn capped_steps_leave_one_tree_of_each_rank() {
    for (d, rank) in [(1, 1), (1, 2), (1, 20), (2, 12), (3, 9)] {
        let analysis = format!("type1-capped-{d}");
        let last = last_row(&format!("capped-ranks -a {analysis} --size {rank}"), &analysis);
        assert_eq!((&last["h"], &last["matches"]), (&(rank + 1).into(), &0.into()), "d = {d}");
    }
    assert!(last_row("capped-ranks --size 20", "type2")["h"].as_i64().unwrap() < 12);
    let to_rank_64 = run("generate capped-ranks -a type1-capped-1 --size 64").exits(0).out;
    assert!(to_rank_64.lines().count() < 2_000_000);
    run("generate capped-ranks --size 5000").refuses("the rank to reach");
}

#[test]
fn capped_steps_leave_one_tree_of_each_rank_with_no_match_line() {
    for (d, rank) in [(1, 1), (1, 3), (1, 5), (1, 6), (2, 9), (3, 7)] {
        let analysis = format!("type1-capped-{d}");
        let trace = run(&format!("generate capped-ranks-any-order -a {analysis} --size {rank}")).exits(0).out;
        assert!(!trace.contains("match"));
        let last = pipe(&format!("ledger - -a {analysis} --json"), &trace).exits(0).rows().pop().unwrap();
        assert_eq!([&last["h"], &last["matches"]], [rank + 1, 0], "d = {d}");
    }
    let last = last_row("capped-ranks-any-order --size 12", "type1-capped-1");
    // The stock has 8 trees of each rank up to 9, of at most 4 items. Then come 7 items, and one to delete.
    assert_eq!([&last["h"], &last["matches"], &last["n"]], [13, 0, 8 * (1 + 2 + 8 * 4) + 7 + 1]);
    assert!(last_row("capped-ranks-any-order --size 12", "type2")["h"].as_i64().unwrap() < 10);
    for too_long in ["--size 200", "--size 18 --d 8"] {
        run(&format!("generate capped-ranks-any-order {too_long}")).refuses("the rank to reach");
    }
}

#[test]
fn verify_checks_the_last_forest_of_both_constructions_against_capped_steps() {
    for d in 1..=3 {
        let verified = run(&format!("verify -a type1-capped-{d} --operations 0 --json")).exits(0);
        let claim = verified.claim("construction.capped-ranks");
        assert_eq!([&claim["checked"], &claim["worst"]], [2.0, 0.0], "{claim}");
    }
}

#[test]
fn the_experiment_on_capped_steps_runs_both_constructions() {
    let results = run("experiment capped-ranks --d 1 --k 20 --json").exits(0).json();
    let last = |name| column(&results, name).pop().unwrap();
    assert_eq!(results["columns"][7], "exponent_for_d");
    assert_eq!(results["fitted_exponent"], last("exponent_for_d"));
    assert_eq!([last("rank"), last("any_order_rank"), last("any_order_cost")], [20.0, 10.0, 5.5]);
    let trace = run("generate capped-ranks-any-order --size 10").exits(0).out;
    assert_eq!(last("any_order_operations"), trace.lines().count() as f64);
}

#[test]
fn ranks_grow_as_the_cube_root_of_the_operations() {
    for experiment in ["capped-ranks --d 1 --k 24", "fibonacci-no-cascade --k 48"] {
        let folder = Folder::new();
        let results = folder.run(&format!("experiment {experiment} --json --svg plot.svg")).exits(0).json();
        assert!((0.30..0.38).contains(&results["fitted_exponent"].as_f64().unwrap()), "{results}");
        assert_eq!(results["control_held"], true);
        assert!(column(&results, "control_cost").last() < column(&results, "delete_min_cost").last());
        assert!(std::fs::read_to_string(folder.path("plot.svg")).unwrap().contains("<polyline"));
    }
}
