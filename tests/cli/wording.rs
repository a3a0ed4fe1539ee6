//! What people read names nodes as the paper does, and is true of the heap at hand.

use crate::*;

#[test]
fn a_cycle_is_told_in_colours_and_rank_differences() {
    let unpaid = run("prove -a type1-unrestricted --json").exits(0).claim("delete-min.amortized");
    let step = unpaid["cycle"][0].as_str().unwrap();
    assert!(step.contains(" red root") && step.contains(" yellow root"), "{step}");

    let claim = Folder::new()
        .write("a.toml", edited("type2", "weight = 1", "weight = 0"))
        .run("prove -a a.toml --json")
        .exits(1)
        .claim("delete-min.disassembly");
    let step = claim["cycle"][0].as_str().unwrap();
    assert!(step.starts_with("a bad 0,2-node") && step.contains("becomes a") && step.len() <= 100, "{step}");
}

#[test]
fn synthesized_classes_and_their_obstacles_have_the_papers_names() {
    let found = run("synthesize -a type2 --family differences --json").exits(0).json();
    let file = found["analysis_file"].as_str().unwrap();
    for name in ["roots", "0,2-nodes, 0,j-nodes (j > 2) and 1,2-nodes", "1,1-nodes"] {
        assert!(file.contains(&format!("name = \"{name}\"")), "{file}");
    }
    let blockers = found["families"][0]["blocked_by"].to_string();
    assert!(
        blockers.contains("is cut and becomes a root") && blockers.contains("falls 1 in rank"),
        "{blockers}"
    );
}

#[test]
fn a_stored_certificate_is_described_by_its_classes() {
    let said = pipe("recheck -", read("tests/samples/certificate.json")).exits(0).out;
    let words = Vec::from_iter(said.split_whitespace()).join(" ");
    assert!(words.contains("weight 2 roots weight 1 bad nodes weight 0 good non-roots"), "{said}");
}

#[test]
fn a_fibonacci_heap_has_no_half_trees() {
    let trace = "insert z 0\ninsert a 1\ninsert b 2\ndelete-min\n";
    let claims = pipe("check - -a fibonacci --json", trace).exits(0).claims();
    let mut said =
        String::from_iter(claims.iter().map(|claim| format!("{} {}\n", claim["says"], claim["paper"])));
    let rows = pipe("ledger - -a fibonacci --json --snapshots", trace).exits(0).rows();
    // The last row has b below a. One fault puts the keys out of order, and the other gives the root a sibling.
    for (from, to) in [("\"key\":2", "\"key\":0"), ("\"ord\":\"b\"", "\"ord\":null")] {
        let mut rows = rows.clone();
        rows[3] = serde_json::from_str(&rows[3].to_string().replace(from, to)).unwrap();
        if to.ends_with("null") {
            let nodes = rows[3]["nodes"].as_array_mut().unwrap();
            nodes.iter_mut().find(|node| node["item"] == "a").unwrap()["unord"] = "b".into();
        }
        let text = String::from_iter(rows.iter().map(|row| format!("{row}\n")));
        said += &pipe("audit - -a fibonacci", text).exits(1).out;
    }
    assert!(said.contains("lost to `a`") && said.contains("`unord` link"), "{said}");
    for words in ["half tree", "half-ordered", "ordered subtree", "ordered child", "a disassembly"] {
        assert!(!said.contains(words), "{words}: {said}");
    }
}

#[test]
fn a_count_of_exceptions_is_described_as_a_number() {
    let listed = run("analysis measures").exits(0).out;
    for (measure, start) in [
        ("red.created", "the number of nodes"),
        ("red.needs-a-decrease", "the number of nodes"),
        ("marks.rule", "the number of non-roots"),
        ("rank.of-child", "the amount by which"),
    ] {
        let what = listed.lines().find_map(|line| line.strip_prefix(measure)).unwrap();
        assert!(what.trim_start().starts_with(start), "{measure}: {what}");
    }
}
