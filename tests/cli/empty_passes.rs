//! Runs that show nothing of a claim or of a heap. None of them may pass for a success.

use crate::*;

const BARE: &str = "heap = 'type2'\nclass = [{ name = 'any', weight = 1 }]\n";
const TRACE: &str =
    "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 5\ndelete-min\ninsert f 0\ndelete-min\n";

fn rows_of(trace: &str, analysis: &str) -> Vec<Value> {
    pipe(&format!("ledger - -a {analysis} --json --snapshots"), trace).exits(0).rows()
}

fn text(rows: &[Value]) -> String {
    rows.iter().map(|row| format!("{row}\n")).collect()
}

fn node<'a>(row: &'a mut Value, item: &str) -> &'a mut Value {
    row["nodes"].as_array_mut().unwrap().iter_mut().find(|node| node["item"] == item).unwrap()
}

#[test]
fn an_audit_checks_results_links_order_and_ranks_whatever_the_file_claims() {
    type Damage = fn(&mut Vec<Value>);
    let faults: [(&str, Damage); 5] = [
        ("structure.follows", |rows| rows[0]["nodes"] = Value::Array(Vec::new())),
        ("results.reference", |rows| rows[5]["item"] = "e".into()),
        ("structure.links", |rows| node(&mut rows[5], "b")["ord"] = "nobody".into()),
        ("structure.half-order", |rows| node(&mut rows[5], "b")["key"] = 99.into()),
        ("rank.rule", |rows| node(&mut rows[5], "e")["rank"] = 4.into()),
    ];
    let folder = Folder::new();
    for (rule, damage) in faults {
        let mut rows = rows_of(TRACE, "type2");
        damage(&mut rows);
        for (claim, blamed) in [
            ("id = 'insert.amortized', at_most = 3".to_owned(), rule.to_owned()),
            (format!("id = '{rule}', at_most = 1000"), format!("audit.{rule}")),
            (format!("id = '{rule}', at_most = 0, expected = 'refuted'"), format!("audit.{rule}")),
        ] {
            folder.write("a.toml", format!("{BARE}claim = [{{ {claim} }}]"));
            let audit = folder.pipe("audit - -a a.toml --json", text(&rows)).exits(1);
            assert_eq!(audit.json()["first_broken"], blamed, "{claim}");
        }
    }
}

#[test]
fn no_cost_is_inferred_from_a_rule_that_the_heap_has_broken() {
    let folder = Folder::new();
    folder.write("a.toml", format!("{BARE}claim = [{{ id = 'decrease-key.amortized', at_most = -9 }}]"));
    let mut rows = rows_of(&format!("{TRACE}decrease-key e -1"), "type2");
    let honest = folder.pipe("audit - -a a.toml --json", text(&rows)).exits(1);
    assert_eq!(honest.json()["first_broken"], "decrease-key.amortized");
    node(rows.last_mut().unwrap(), "c")["rank"] = 7.into();
    let misranked = folder.pipe("audit - -a a.toml --json", text(&rows)).exits(1);
    assert_eq!(misranked.json()["first_broken"], "rank.rule");
    assert_eq!(misranked.claim("decrease-key.amortized")["checked"], 0);
}

#[test]
fn a_users_claim_that_a_command_cannot_judge_is_undecided() {
    let folder = Folder::new();
    let rows = text(&rows_of(TRACE, "type2"));
    let added = "include = ['type2']\nclaim = [{ id = 'mine', measure = 'decrease-key.cut', at_most = 3 }]";
    let changed = edited("type2", "at_most = 4", "at_most = 3");
    let reweighted = edited("type2", "weight = 1\n", "weight = 1.5\n");
    for (file, id) in [(added, "mine"), (&changed, "decrease-key.cut"), (&reweighted, "decrease-key.cut")] {
        folder.write("a.toml", file);
        for command in ["prove", "audit -"] {
            let claim =
                folder.pipe(&format!("{command} -a a.toml --json --strict"), &rows).exits(1).claim(id);
            assert!(claim["verdict"] == "undecided" && claim["why"].is_string(), "{command}: {claim}");
        }
    }
    // A copy that changes nothing is as good as the built-in analysis.
    folder.write("a.toml", read("invariants/type2.toml"));
    for command in ["prove", "audit -"] {
        folder.pipe(&format!("{command} -a a.toml --strict"), &rows).exits(0);
    }
}

#[test]
fn a_proof_of_a_claim_that_is_expected_to_fail_fails() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "include = ['type2']\nclaim = [{ id = 'insert.amortized', at_most = 3, expected = 'refuted' }]",
    );
    let said = folder.run("prove -a a.toml").exits(1);
    assert!((said.out + &said.err).contains("expected to fail"));
}

#[test]
fn a_search_that_never_meets_a_bound_leaves_it_open() {
    let said = run("explore -a fibonacci --max-items 0 --strict").exits(1).err;
    assert!(said.contains("decrease-key.amortized is unexercised"), "{said}");
    run("explore -a fibonacci --max-items 2 --strict").exits(0);
}

#[test]
fn an_audit_names_the_operations_that_it_never_tried() {
    let folder = Folder::new();
    folder.write("t.trace", TRACE).write("rows", text(&rows_of(TRACE, "binomial-eager")));
    let not_checked =
        folder.run("audit rows --trace t.trace -a binomial-eager --json").exits(0).json()["not_checked"]
            .to_string();
    for (op, is_named) in [("decrease-key", true), ("delete", true), ("meld", true), ("delete-min", false)] {
        assert_eq!(not_checked.contains(&format!("\"{op},")), is_named, "{not_checked}");
    }
    folder.write("t.trace", format!("{TRACE}delete e"));
    folder.run("audit rows --trace t.trace -a binomial-eager").refuses("has no delete");
    folder.run("audit --trace t.trace -a binomial-eager --run no-such-program").refuses("has no delete");
}

#[test]
fn an_eager_queue_pays_for_the_matches_of_an_insert() {
    let trace = String::from_iter((1..=16).map(|key| format!("insert {key} {key}\n")));
    let last = rows_of(&trace, "binomial-eager").pop().unwrap();
    assert_eq!((last["cost"].as_f64(), last["amortized"].as_f64()), (Some(5.0), Some(2.0)));
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "heap = 'binomial-eager'\nper_rank = 0\nclass = [{ name = 'any', weight = 0 }]\n\
         claim = [{ id = 'insert.amortized', at_most = 4 }]",
    );
    assert_eq!(
        folder.pipe("check - -a a.toml --json", &trace).exits(1).claim("insert.amortized")["worst"],
        5.0
    );
}

#[test]
fn the_cycle_refutes_the_total_cost_of_unrestricted_matches() {
    let claim = run("verify -a type1-unrestricted --operations 0 --json").exits(0).claim("total.cost");
    assert_eq!((&claim["verdict"], &claim["expected"]), (&"refuted".into(), &"refuted".into()));
    assert!(claim["cycle"][0].as_str().unwrap().contains("L = 16 and M = 4096 costs 160010"), "{claim}");
}
