//! The `[cost]` table, in every command that counts.

use serde_json::json;

use crate::*;

/// The delete-min has three trees and plays one match. The key decrease then runs one step.
const TRACE: &str = "insert z 0\ninsert a 1\ninsert b 2\ninsert c 3\nmatch b c\ndelete-min\ndecrease-key c 0\n\
                     make-heap h\nmeld main h\n";

const THIRDS: &str = "[cost]\ninsert = '1/3'\nmeld = 2\ndecrease-key = { steps = 3, constant = '1/2' }\n\
                      delete-min = { h = '1/3', matches = 10, constant = 1 }\n";

fn with_costs(analysis: &str, costs: &str) -> Folder {
    let folder = Folder::new();
    let facts = "claim = [{ id = 'tags.agree', at_most = 0 }]";
    let heap = match analysis {
        "type2" => "heap = 'type2'".to_owned(),
        _ => format!("heap = '{analysis}'\nper_rank = 0"),
    };
    folder.write("a.toml", format!("{heap}\nclass = [{{ name = 'any', weight = 0 }}]\n{facts}\n{costs}"));
    folder
}

fn costs_of(folder: &Folder, trace: &str) -> Value {
    folder
        .pipe("ledger - -a a.toml --json", trace)
        .exits(0)
        .rows()
        .iter()
        .map(|row| row["cost"].clone())
        .collect()
}

#[test]
fn the_accountant_and_the_auditor_count_a_files_costs() {
    let third = 1.0 / 3.0;
    for analysis in ["type2", "fibonacci"] {
        let folder = with_costs(analysis, THIRDS);
        assert_eq!(
            costs_of(&folder, TRACE),
            json!([third, third, third, third, 12.0, 3.5, 1.0, 2.0]),
            "{analysis}"
        );
        let random = run("generate random --size 600").out;
        assert_eq!(
            folder.pipe("check - -a a.toml --json", random).exits(0).claim("tags.agree")["verdict"],
            "held"
        );
    }
}

#[test]
fn what_the_table_leaves_out_costs_as_usual_and_no_cost_is_negative() {
    let folder = with_costs("type2", "[cost]\ndelete-min = { h = 1, constant = -1 }");
    let trace = "insert a 1\ninsert b 2\ninsert c 3\ndecrease-key c 0\ndelete-min\ndelete-min\ndelete-min\ndelete-min\n";
    assert_eq!(costs_of(&folder, trace), json!([1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]));
}

#[test]
fn an_audit_holds_snapshots_to_a_files_costs() {
    let rows = pipe("ledger - -a type2 --json --snapshots", "insert a 1\n").out;
    let audit = |cost: &str| {
        let text = format!("include = ['type2']\n[cost]\ninsert = '{cost}'");
        Folder::new().write("a.toml", text).pipe("audit - -a a.toml", &rows)
    };
    audit("1/7").exits(0);
    audit("8/7").exits(1).says("insert.amortized");
}

#[test]
fn the_proof_and_its_certificate_have_a_files_costs() {
    let folder = Folder::new();
    folder
        .write("a.toml", "include = ['type2-one-tree']\n[cost]\ndecrease-key = { steps = 1, constant = 1 }");
    let claim = folder
        .run("prove -a a.toml --json --certificate proof.json")
        .exits(1)
        .claim("decrease-key.amortized");
    assert!(claim["verdict"] == "refuted" && claim["tight_text"] == "6", "{claim}");
    folder
        .run("recheck proof.json")
        .exits(0)
        .says("1 for a key decrease, 1 for a step")
        .says("decrease-key at most 6");
    let renamed =
        std::fs::read_to_string(folder.path("proof.json")).unwrap().replace("a.toml", "type2-one-tree");
    pipe("recheck -", renamed).exits(1).says("other costs");
}

#[test]
fn every_heap_has_proved_bounds_in_comparisons() {
    let table = read("docs/findings.md");
    let files = Vec::from_iter(
        std::fs::read_dir(in_repository("examples/comparisons")).unwrap().map(|file| file.unwrap().path()),
    );
    assert_eq!(files.len(), 10);
    for file in files {
        let proof = run(&format!("prove -a {} --json --strict", file.display())).exits(0);
        let tight = |op: &str| {
            let claim = proof.claims().into_iter().find(|claim| claim["id"] == format!("{op}.amortized"));
            claim.map_or("none".to_owned(), |claim| claim["tight_text"].as_str().unwrap().to_owned())
        };
        let name = file.file_name().unwrap().display();
        let row = format!(
            "{name}) | {} |",
            ["insert", "meld", "decrease-key", "delete-min"].map(tight).join(" | ")
        );
        assert!(table.contains(&row), "the findings lack {row}");
    }
}

#[test]
fn a_search_keeps_the_costs_and_the_claims_on_work_do_not_get_in_its_way() {
    let folder = Folder::new();
    folder.write("a.toml", "include = ['fibonacci']\n[cost]\ndecrease-key = 0");
    let found = folder.run("synthesize -a a.toml --family given --json -o best.toml").exits(0).json();
    assert_eq!(found["families"][0]["least"], 2.0);
    folder.run("prove -a best.toml --strict").exits(0);
    folder.write("b.toml", "include = ['type2']\n[cost]\ndecrease-key = 0");
    folder.pipe("check - -a b.toml", run("generate long-cascade --size 50").out).exits(0);
}

#[test]
fn a_bad_cost_is_refused_at_its_line() {
    for (costs, reason) in [
        ("delete = 1", "operation with a cost"),
        ("insert = { steps = 1 }", "term of this cost"),
        ("insert = -1", "can be negative"),
        ("delete-min = { h = 1, constant = -2 }", "can be negative"),
        ("delete-min = { h = 1, matches = -1 }", "can be negative"),
        ("meld = 'much'", "not a number"),
        ("meld = 1001", "beyond the limits"),
    ] {
        let run = || with_costs("type2", &format!("[cost]\n{costs}")).run("prove -a a.toml");
        run().refuses(reason);
        run().refuses("a.toml:5");
    }
    with_costs("type2", "[cost]\ninsert = '1/9973'\nmeld = '1/9967'")
        .run("prove -a a.toml")
        .refuses("common denominator");
}
