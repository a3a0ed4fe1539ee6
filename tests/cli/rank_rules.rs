//! Heaps that a file describes by a rank rule and an order of matches, and what `prove` says of any potential.

use serde_json::json;

use crate::*;

const ORDERS: [&str; 4] = ["any", "red-first", "fresh-first", "multipass"];

fn rules() -> impl Iterator<Item = (u8, u8)> {
    (1..=3).flat_map(|ord| (1..=3).map(move |unord| (ord, unord)))
}

fn described((ord, unord): (u8, u8), matches: &str) -> String {
    format!(
        "heap = 'rank-pairing'\nrule = {{ ord_diff = {ord}, unord_diff = {unord} }}\nmatches = '{matches}'\n"
    )
}

/// The verdict of `prove` on one more bound for a delete-min.
fn verdict_on(analysis: &str, bound: &str) -> Value {
    let claim = format!("{{ id = 'mine', measure = 'delete-min.amortized', at_most = {{ {bound} }} }}");
    let file = format!("include = ['{analysis}']\nclaim = [{claim}]");
    Folder::new().write("a.toml", file).run("prove -a a.toml --json").claim("mine")["verdict"].clone()
}

/// The commands skip these claims where they cannot judge them, as built in. This test is what vouches for them.
#[test]
fn the_facts_hold_on_each_of_the_36_heaps() {
    let folder = Folder::new();
    for (rule, order) in rules().flat_map(|rule| ORDERS.map(|order| (rule, order))) {
        let ran = folder
            .write("a.toml", described(rule, order))
            .run("verify -a a.toml --strict --operations 5000 --json");
        let ran = ran.exits(0);
        for id in ["rank.rule", "size.reached", "decrease-key.linear"] {
            assert_eq!(ran.claim(id)["verdict"], "held", "{rule:?} {order}");
        }
    }
}

#[test]
fn the_adversary_keeps_a_delete_min_near_its_bound_at_any_size() {
    let folder = Folder::new();
    let classes =
        "class = [{ name = 'root', weight = 2, when = [{ root = true }] }, { name = 'rest', weight = 0 }]";
    for (rule, slope) in [((3, 3), 1.5), ((3, 2), 1.5), ((3, 1), 2.5)] {
        let claim =
            format!("claim = [{{ id = 'delete-min.amortized', at_most = {{ max_rank = {slope} }} }}]");
        folder.write("a.toml", format!("{}{classes}\n{claim}", described(rule, "any")));
        for size in [200, 5000] {
            let trace =
                folder.run(&format!("generate tight-delete-min --size {size} -a a.toml")).exits(0).out;
            let rows = folder.pipe("ledger - -a a.toml --json", trace).exits(0).rows();
            assert!(rows.iter().all(|row| row["n"].as_u64().unwrap() <= size));
            let last = rows.last().unwrap();
            assert!(
                last["bound"].as_f64().unwrap() - last["amortized"].as_f64().unwrap() < 15.0,
                "{rule:?} {last}"
            );
        }
    }
}

#[test]
fn a_preset_is_the_heap_that_its_numbers_describe() {
    let folder = Folder::new();
    let trace = run("generate random --size 200").out;
    for (preset, rule, order) in [
        ("type2", (2, 2), "any"),
        ("type2-multipass", (2, 2), "multipass"),
        ("type1-red-first", (1, 1), "red-first"),
        ("type1-fresh-first", (1, 1), "fresh-first"),
        ("type1-unrestricted", (1, 1), "any"),
    ] {
        folder.write("a.toml", format!("include = ['{preset}']\n{}", described(rule, order)));
        let ledger =
            |analysis: &str| folder.pipe(&format!("ledger - -a {analysis} --json --snapshots"), &trace).out;
        assert!(ledger(preset).len() > trace.len() && ledger(preset) == ledger("a.toml"), "{preset}");
    }
}

#[test]
fn every_rank_in_a_ledger_is_the_one_that_the_two_numbers_give() {
    let folder = Folder::new();
    // Each cut in a perfect tree of rank 4 widens the gap between two siblings.
    let inserts = String::from_iter((0..17).map(|item| format!("insert i{item} {item}\n")));
    let passes = String::from_iter((0..4).map(|pass| format!("insert p{pass} -1\ndelete-min\n")));
    let traces = [[9, 10, 11, 12, 13, 14, 15], [7, 6, 5, 4, 3, 2, 1]].map(|items| {
        let cuts = String::from_iter(items.map(|item| format!("decrease-key i{item} -{item}\n")));
        format!("{inserts}{passes}{cuts}")
    });
    for (ord, unord) in rules() {
        folder.write("a.toml", described((ord, unord), "any"));
        let rows_of = |trace| folder.pipe("ledger - -a a.toml --json --snapshots", trace).exits(0).rows();
        let rows = Vec::from_iter(traces.iter().flat_map(rows_of));
        let mut gaps = std::collections::BTreeSet::new();
        for nodes in rows.iter().map(|row| row["nodes"].as_array().unwrap()) {
            let find = |item: &Value| nodes.iter().find(|node| node["item"] == *item);
            let rank = |item: &Value| find(item).map_or(-1, |node| node["rank"].as_i64().unwrap());
            for node in nodes.iter().flat_map(|node| [&node["ord"], &node["unord"]]).filter_map(find) {
                let (a, b) = (rank(&node["ord"]), rank(&node["unord"]));
                assert_eq!(node["rank"], a.max(b) + i64::from(b - a < ord.into() && a - b < unord.into()));
                gaps.insert(a - b);
            }
        }
        assert!((-2..=2).all(|gap| gaps.contains(&gap)), "the trace tells no rules apart: {gaps:?}");
    }
}

#[test]
fn synthesize_starts_from_three_lines_and_its_result_is_proved_and_rechecked() {
    let folder = Folder::new();
    for (rule, decrease, delete_min) in [
        ((2, 1), 5, json!({"log_phi_n": 2.5, "constant": -1.5})),
        // The exact sum that rules out a better one has denominators of five digits here.
        ((3, 3), 4, json!({"max_rank": 1.5, "constant": -1.5})),
    ] {
        folder.write("start.toml", described(rule, "any"));
        let found = folder.run("synthesize -a start.toml -o best.toml --strict --json").exits(0).json();
        assert_eq!((&found["start"], &found["improved"]), (&Value::Null, &json!(true)));
        let proved = folder.run("prove -a best.toml --certificate proof.json --strict --json").exits(0);
        assert_eq!(proved.claim("decrease-key.amortized")["tight"]["constant"], decrease);
        assert_eq!(proved.claim("delete-min.amortized")["tight"], delete_min);
        assert_eq!(proved.claim("delete-min.amortized")["tightness"], "least-slope");
        folder.run("recheck proof.json --strict").exits(0).says(&format!("ord_diff = {}", rule.0));
        folder.run("prove -a best.toml --lean lean").refuses("only the rank rules of types 1 and 2");
        assert!(!folder.path("lean").exists());
    }
    folder.write("start.toml", described((1, 2), "any"));
    assert!(folder.run("synthesize -a start.toml --json").exits(0).json()["analysis_file"].is_null());
}

#[test]
fn a_certificate_holds_only_for_its_own_rule() {
    let folder = Folder::new();
    folder.write("a.toml", "include = ['type3']").run("prove -a a.toml --certificate proof.json").exits(0);
    let mut certificate: Value =
        serde_json::from_slice(&std::fs::read(folder.path("proof.json")).unwrap()).unwrap();
    assert_eq!(certificate["rule"], json!({"ord_diff": 3, "unord_diff": 3}));
    for rule in
        [json!(2), json!(3), json!({"ord_diff": 2, "unord_diff": 3}), json!({"ord_diff": 4, "unord_diff": 3})]
    {
        certificate["rule"] = rule;
        folder.pipe("recheck -", certificate.to_string()).exits(1).says("does not check");
    }
    certificate["rule"] = json!({"ord_diff": 3});
    folder.pipe("recheck -", certificate.to_string()).refuses("a rank rule is 1, 2, or");
}

#[test]
fn max_rank_is_the_highest_rank_that_the_size_lemma_allows() {
    let folder = Folder::new();
    let trace = String::from_iter((0..14).map(|item| format!("insert i{item} {item}\n")));
    for (rule, ranks) in [
        ((1, 1), [1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3]),
        ((1, 2), [1, 1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4, 4, 5]),
        ((3, 1), [1, 1, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6]),
    ] {
        let claim = "claim = [{ id = 'insert.amortized', at_most = { max_rank = 1 } }]";
        let rows =
            folder.write("a.toml", described(rule, "any") + claim).pipe("ledger - -a a.toml --json", &trace);
        assert_eq!(
            Vec::from_iter(rows.rows().iter().map(|row| row["bound"].as_f64().unwrap() as i32)),
            ranks
        );
    }
    let claim = "claim = [{ id = 'insert.amortized', at_most = { max_rank = 9 } }]";
    folder.write("a.toml", format!("include = ['fibonacci-no-cascade']\n{claim}"));
    folder.pipe("check - -a a.toml --strict", &trace).exits(1).says("no size lemma");
    folder
        .write("a.toml", format!("heap = 'own'\n{claim}"))
        .run("audit -a a.toml -")
        .refuses("may have only");
}

#[test]
fn bounds_in_max_rank_and_in_logarithms_are_held_against_each_other() {
    for (analysis, bound, verdict) in [
        ("type2", "max_rank = 1.5, constant = -1.5", "proved"),
        ("type2", "max_rank = 1, log_phi_n = 0.5", "proved"),
        ("type2", "max_rank = 2, constant = -2", "proved"),
        ("type2", "max_rank = 2, constant = -2.1", "refuted"),
        ("type2", "max_rank = 1.4, constant = 100", "refuted"),
        ("type3", "lg_n = 2.721", "proved"),
        ("type3", "lg_n = 2.719, constant = 100", "refuted"),
        ("type3", "log_phi_n = 1.5, constant = 100", "refuted"),
        ("type3", "max_rank = 3, lg_n = -3, constant = 100", "undecided"),
    ] {
        assert_eq!(verdict_on(analysis, bound), verdict, "{analysis}: {bound}");
    }
}

#[test]
fn a_wrong_description_gets_an_error_with_its_line() {
    let sound = described((2, 1), "any");
    for (old, new, error) in [
        ("ord_diff = 2", "ord_diff = 4", ":2: `ord_diff` must be 1, 2 or 3"),
        ("unord_diff = 1", "unord_diff = 0", ":2: `unord_diff` must be 1, 2 or 3"),
        ("ord_diff = 2", "ord_diff = '2'", ":2: `ord_diff` is a whole number"),
        (", unord_diff = 1", "", ":2: the rule needs `unord_diff`"),
        ("unord_diff", "unordered", ":2: unknown field `unordered`"),
        ("{ ord_diff = 2, unord_diff = 1 }", "3", ":2: a rule is a table"),
        ("rule =", "# rule =", "needs a rank rule"),
        ("matches =", "# matches =", "needs `matches`"),
        ("'any'", "'first'", ":3: unknown order of matches `first`"),
        ("'rank-pairing'", "'type2'", ":2: `rule` and `matches` need heap = \"rank-pairing\""),
        ("'rank-pairing'", "'own'", "takes no `rule`"),
    ] {
        Folder::new().write("a.toml", sound.replace(old, new)).run("prove -a a.toml").refuses(error);
    }
}

#[test]
fn an_audit_of_rows_names_the_rule_that_they_follow() {
    let folder = Folder::new();
    let trace = run("generate random --size 400").out;
    for (ord, unord) in rules().filter(|&rule| rule != (2, 2)) {
        folder.write("a.toml", described((ord, unord), "any"));
        let rows = folder.pipe("ledger - -a a.toml --json --snapshots", &trace).exits(0).out;
        folder.pipe("audit - -a a.toml", &rows).exits(0);
        let told = folder.pipe("audit - -a type2 --json", &rows).exits(1).json();
        assert_eq!(told["other_rules"], json!([{ "ord_diff": ord, "unord_diff": unord }]));
        let detail = told["violation"]["detail"].as_str().unwrap();
        assert!(
            detail.starts_with(&format!(
                "its ranks follow the rule {{ ord_diff = {ord}, unord_diff = {unord} }}"
            ))
        );
    }
    // One cut in a tree of four items leaves a 0,1-node, which several rules have and a faulty repair can leave too.
    let short =
        "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 0\ndelete-min\ninsert f 0\ndelete-min\n";
    let rows =
        folder.pipe("ledger - -a type1-red-first --json --snapshots", format!("{short}decrease-key b 0")).out;
    folder
        .pipe("audit - -a type2", rows)
        .exits(1)
        .says("from both children. Or else the heap has another rank rule");
    // A leaf of rank 1 obeys no rule.
    let rows = folder
        .pipe("ledger - -a type2 --json --snapshots", "insert a 1\ninsert b 2\ninsert c 3\ndelete-min")
        .out;
    let (earlier, last) = rows.trim_end().rsplit_once('\n').unwrap();
    let spoiled = format!("{earlier}\n{}", last.replace("\"rank\":0", "\"rank\":1"));
    assert!(folder.pipe("audit - -a type2 --json", spoiled).exits(1).json()["other_rules"].is_null());
}

#[test]
fn prove_shows_the_bounds_that_nobody_claims_and_ends_with_the_one_that_is_missing() {
    let folder = Folder::new();
    // With nothing on a bad node, a disassembly of type 2 can gain without end.
    let classes =
        "class = [{ name = 'root', weight = 2, when = [{ root = true }] }, { name = 'rest', weight = 0 }]";
    folder.write(
        "a.toml",
        format!("heap = 'type2'\n{classes}\nclaim = [{{ id = 'meld.amortized', at_most = 1 }}]"),
    );
    for flags in ["", " --all"] {
        let ran = folder
            .run(&format!("prove -a a.toml{flags}"))
            .exits(0)
            .says("insert 3 least decrease-key 4 least");
        assert!(ran.out.ends_with("; a delete-min has no bound under this potential.\n"), "{}", ran.out);
    }
    let bounds = folder.run("prove -a a.toml --json").json()["bounds"].clone();
    assert_eq!((&bounds[1]["tight"], &bounds[1]["claimed"]), (&json!({"constant": 4}), &json!(false)));
    assert!(bounds[2]["tight"].is_null() && bounds[2]["cycle"].is_array());
    assert!(!run("prove -a type2").exits(0).out.contains("no bound"));
}

#[test]
fn prove_takes_several_analyses_and_writes_their_bounds_as_csv() {
    let ran = run("prove -a type3 -a tournament -a type1-multipass --csv").exits(0);
    let rows = Vec::from_iter(ran.out.lines().map(|row| row.split(",\"").next().unwrap()));
    assert_eq!(
        rows,
        [
            "analysis,insert,decrease-key,delete-min,delete-min per lg n,costs",
            "type3,3,4,3/2 max_rank - 3/2,2.72",
            "tournament,2,,2 lg n - 2,2.00",
            "type1-multipass,3,8,unbounded,"
        ]
    );
    assert!(ran.err.contains("a delete-min has no bound under type1-multipass"));
    run("prove -a type2 -a type3 --certificate proof.json").refuses("give -a only once");
    let folder = Folder::new();
    folder.write("low.toml", edited("type3", "at_most = 4", "at_most = 3"));
    folder
        .run("prove -a type2 -a low.toml")
        .exits(1)
        .says("FAIL: low.toml decrease-key.amortized is refuted");
    folder.run("prove -a low.toml -a type2 --csv").exits(1);
}

#[test]
fn the_order_that_a_file_names_is_checked_whatever_it_includes() {
    let folder = Folder::new();
    let rows = pipe("ledger - -a type3 --json --snapshots", run("generate churn --size 600").out).out;
    let own_claim = "claim = [{ id = 'insert.amortized', at_most = 3 }]";
    for file in
        ["include = ['type3']\nmatches = 'red-first'".to_owned(), described((3, 3), "red-first") + own_claim]
    {
        let told = folder.write("a.toml", file).pipe("audit - -a a.toml --json", &rows).exits(1).json();
        assert_eq!(told["first_broken"], "matches.order");
    }
    // The claims about the included heap's order go with that order.
    for (included, order, has) in [
        ("type3", "multipass", [false, false, true]),
        ("type1-red-first", "fresh-first", [true, true, false]),
        ("type1-red-first", "any", [false, true, false]),
        ("type2-multipass", "any", [false, false, false]),
    ] {
        folder.write("a.toml", format!("include = ['{included}']\nmatches = '{order}'"));
        let claims = folder.pipe("check - -a a.toml --json", run("generate random --size 200").out).claims();
        let held = |id| claims.iter().find(|claim| claim["id"] == id).map(|claim| claim["verdict"] == "held");
        let found = ["matches.order", "matches.one-pass", "trees.distinct-ranks"].map(held);
        assert_eq!(found, has.map(|has| has.then_some(true)), "{included}, {order}");
    }
}
