//! Reports credit the paper with what it says, once, and count nothing that cannot fail.

use crate::*;

const ONE_CUT: &str = "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\ndecrease-key c 0\n";

/// The words of the first line that starts with `start`, set one space apart.
#[track_caller]
fn line(out: &str, start: &str) -> String {
    let found = out.lines().find(|line| line.trim_start().starts_with(start));
    let found = found.unwrap_or_else(|| panic!("no line starts with {start:?} in:\n{out}"));
    Vec::from_iter(found.split_whitespace()).join(" ")
}

/// What a findings page gives its script.
fn findings(folder: &Folder, page: &str) -> Value {
    let html = std::fs::read_to_string(folder.path(page)).unwrap();
    let (_, rest) = html.split_once("type=\"application/json\">").unwrap();
    let (data, _) = rest.split_once("</script>").unwrap();
    serde_json::from_str::<Value>(data).unwrap()["findings"].take()
}

#[test]
fn every_built_in_claim_states_its_kind_and_the_papers_give_their_place() {
    let mut seen = 0;
    for folder in ["invariants", "invariants/common"] {
        for entry in std::fs::read_dir(in_repository(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                continue;
            }
            for claim in std::fs::read_to_string(&path).unwrap().split("[[claim]]").skip(1) {
                assert!(claim.contains("\nkind = "), "{path:?} has no kind in {claim}");
                let is_ours = claim.contains("\nkind = \"implementation\"");
                assert!(is_ours || claim.contains("\npaper = \"Section"), "{path:?} has no place in {claim}");
                seen += 1;
            }
        }
    }
    assert!(seen > 200, "only {seen} claims were read");
}

#[test]
fn what_the_paper_does_not_say_is_not_held_against_it() {
    let ran = run("verify -a type1-fresh-first --operations 0 --json").exits(0);
    for id in ["decrease-key.new-red-roots", "delete-min.disassembly-as-before"] {
        let claim = ran.claim(id);
        assert_eq!([&claim["verdict"], &claim["kind"], &claim["paper"]], ["refuted", "implementation", ""]);
    }
    assert_eq!(ran.claim("red.created")["kind"], "remark");
    for id in ["insert.amortized", "decrease-key.amortized", "delete-min.disassembly"] {
        assert!(ran.claim(id)["says"].as_str().unwrap().contains("our sum"), "{id}");
    }
}

#[test]
fn a_delete_bound_is_the_papers_only_if_both_of_its_parts_are() {
    let kind = |name| run(&format!("prove -a {name} --json")).claim("delete.amortized")["kind"].clone();
    assert_eq!(["type2", "type1-fresh-any-order"].map(kind), ["bound", "implementation"]);
}

#[test]
fn a_statement_counts_once_however_many_analyses_repeat_it() {
    let one = run("verify -a type2 --operations 0 --all").exits(0).out;
    let two = run("verify -a type2 -a type2-multipass --operations 0 --all").exits(0).out;
    assert!(one.starts_with("The paper's distinct statements: "), "{one}");
    assert_eq!(one.lines().next(), two.lines().next());
    assert_eq!(line(&two, "bounds of operations"), "bounds of operations 4 4 proved");
    assert_ne!(line(&one, "Counting each"), line(&two, "Counting each"));
}

#[test]
fn what_cannot_fail_is_listed_and_is_no_evidence_unless_it_fails() {
    let folder = Folder::new();
    let claims = "claim = [
        { id = 'insert.amortized', at_most = 1 },
        { id = 'tags.agree', at_most = 0 },
        { id = 'potential.non-negative', at_most = 0, kind = 'step', by_construction = true },
        { id = 'insert.potential', exactly = 7, kind = 'step', by_construction = true },
    ]";
    folder.write("a.toml", format!("heap = 'type2'\nclass = [{{ name = 'any', weight = 0 }}]\n{claims}"));
    let out = folder.pipe("check - -a a.toml --all", ONE_CUT).exits(1).out;
    assert!(out.starts_with("Distinct statements: 2\n"), "{out}");
    assert_eq!(line(&out, "steps of proofs"), "steps of proofs 1 1 refuted");
    assert_eq!(line(&out, "implementation checks"), "implementation checks 1 1 held");
    assert!(line(&out, "Counting each").ends_with("4 claims: 2 held, 1 refuted, 1 by construction."));
    assert!(out.split_once("true by construction:").unwrap().1.contains("potential.non-negative"));
}

#[test]
fn an_undecided_proof_stays_visible_beside_a_held() {
    let folder = Folder::new();
    folder.write("a.toml", edited("type1-fresh-first", "when = [{ fresh = true }]", "when = []"));
    let out = folder.run("verify -a a.toml --operations 2000 --all --html page.html").out;
    assert!(line(&out, "delete-min.amortized ").contains("held, proof undecided"), "{out}");
    assert!(out.contains("held, proof undecided a.toml delete-min.amortized\n"), "{out}");
    for start in ["bounds of operations", "Counting each"] {
        assert!(line(&out, start).contains("held (proof undecided)"), "{out}");
    }
    let page = findings(&folder, "page.html");
    let mut claims = page["claims"].as_array().unwrap().iter();
    let claim = claims.find(|claim| claim["id"] == "delete-min.amortized").unwrap();
    assert_eq!(claim["standing"], "held, proof undecided");
    assert_eq!(claim["section"], page["sections"][0]);
    assert!(claim["reasons"][0].as_str().unwrap().contains("no bound found"));
}

#[test]
fn a_refutation_with_no_trace_gives_its_family_even_if_it_was_expected() {
    for expected in ["holds", "refuted"] {
        let claim = format!(
            "{{ id = 'delete-min.amortized', at_most = {{ log_phi_n = 1000 }}, expected = '{expected}' }}"
        );
        let folder = Folder::new();
        folder.write("a.toml", right_verdicts::with_root_weight("type2", "1.999", &claim));
        let out = folder.run("prove -a a.toml --all").out;
        assert!(
            out.split_once("for all n:").unwrap().1.contains("turns")
                && line(&out, "cycle:").contains("beats")
        );
    }
}

#[test]
fn no_claims_and_no_operations_read_as_nothing_checked() {
    let folder = Folder::new();
    // The prover takes no claim about the work that is done, so it is left with none.
    let claim = "{ id = 'work.simple', at_most = 3 }";
    folder.write("a.toml", right_verdicts::with_root_weight("type2", "2", claim));
    for out in [folder.run("prove -a a.toml").out, pipe("check -", "").out] {
        assert!(out.lines().last().unwrap().starts_with("INCOMPLETE: nothing was checked"), "{out}");
    }
    assert!(!pipe("check -", ONE_CUT).out.contains("nothing was checked"));
}

#[test]
fn a_stored_campaign_gets_its_kinds_and_a_printable_reason() {
    let stored = read("tests/samples/campaign.json");
    let merged = pipe("merge - --json", &stored).exits(0);
    assert_eq!(merged.claim("construction.tree-count")["kind"], "remark");
    assert_eq!(merged.claim("potential.empty")["by_construction"], true);
    let renamed = pipe("merge - --json", stored.replace("local-ranks", "mine")).exits(0);
    assert!(renamed.claims().iter().all(|claim| claim["kind"].is_string()));

    let undecided =
        stored.replacen(r#""verdict":"held""#, r#""verdict":"undecided","why":"no \u001b[2J term""#, 1);
    let out = pipe("merge -", undecided).out;
    assert!(out.contains("[2J term") && !out.contains('\u{1b}'), "{out}");
}
