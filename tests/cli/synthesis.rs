//! `synthesize`: what it finds is proved, and what it does not find comes with a certificate.

use crate::*;

fn least(found: &Value) -> Vec<Option<f64>> {
    found["families"].as_array().unwrap().iter().map(|family| family["least"].as_f64()).collect()
}

#[test]
fn type_2_has_a_better_potential_and_it_is_the_one_shipped() {
    let folder = Folder::new();
    let found = folder.run("synthesize --analysis type2 --output found.toml --json").exits(0).json();
    assert_eq!(
        (least(&found), &found["improved"]),
        (vec![Some(6.0), Some(5.0), Some(5.0), Some(5.0)], &true.into())
    );
    let (new, old) =
        (folder.run("prove --analysis found.toml --json").exits(0), run("prove --analysis type2 --json"));
    assert_eq!(new.claim("decrease-key.amortized")["tight"]["constant"], 5);
    for id in ["insert.amortized", "delete-min.amortized"] {
        assert_eq!(
            (&new.claim(id)["tight"], &new.claim(id)["verdict"]),
            (&old.claim(id)["tight"], &"proved".into())
        );
    }
    let trace = run("generate forests --size 2000").out;
    let ledger = |analysis| folder.pipe(&format!("ledger - --analysis {analysis}"), &trace).exits(0).out;
    assert!(ledger("found.toml") == ledger("type2-improved"));
}

#[test]
fn type_1_has_nothing_better_and_the_blocking_operations_replay() {
    for (args, value) in [
        ("type1-red-first", 8.0),
        ("type1-fresh-first --minimize delete-min --allow-worse insert,decrease-key", 5.5),
    ] {
        let found = run(&format!("synthesize --family freshness --json --analysis {args}")).exits(0).json();
        assert_eq!((least(&found), &found["improved"]), (vec![Some(value)], &false.into()));
        let blockers = found["families"][0]["blocked_by"].as_array().unwrap();
        let trace = blockers.iter().find_map(|blocker| blocker["trace"].as_str()).unwrap();
        pipe("check -", trace).exits(0);
    }
}

#[test]
fn nothing_pays_for_unrestricted_matches() {
    let folder = Folder::new();
    let found =
        folder.run("synthesize --analysis type1-unrestricted --output none.toml --json").exits(0).json();
    assert!(
        least(&found) == [None; 4] && found["analysis_file"].is_null() && !folder.path("none.toml").exists()
    );
    let rows = &run("experiment blocking-cycle --k 9 --json").exits(0).json()["rows"];
    assert!(rows[4][4].as_f64() > Some(0.5) && rows[4][2].as_f64() < rows[4][5].as_f64(), "{rows}");
}

#[test]
fn other_bounds_get_worse_only_when_allowed() {
    // So light a root cannot pay for its match, and its insert bound of 2 1/2 is out of any potential's reach.
    let folder = Folder::new();
    folder.write("light.toml", edited("type2", "weight = 2", "weight = 1.5"));
    let search = |more: &str| {
        least(&folder.run(&format!("synthesize --analysis light.toml --family given --json{more}")).json())
    };
    assert_eq!((search(""), search(" --allow-worse insert")), (vec![None], vec![Some(6.0)]));
}
