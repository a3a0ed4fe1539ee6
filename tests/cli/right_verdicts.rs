//! Analyses on which a verdict is easy to get wrong.

use rpcheck::{Accountant, Analysis, RpHeap, Type2, Verdict};

use crate::*;

/// The type-2 potential with another weight for roots, and these claims.
pub fn with_root_weight(heap: &str, weight: &str, claims: &str) -> String {
    format!(
        "heap = '{heap}'
         class = [
           {{ name = 'root', weight = '{weight}', when = [{{ root = true }}] }},
           {{ name = 'bad', weight = 1, when = [{{ ord_diff = '2+' }}] }},
           {{ name = 'good', weight = 0 }},
         ]
         claim = [{claims}]"
    )
}

const DELETE_MIN: &str = "{ id = 'delete-min.amortized', at_most = { log_phi_n = '3/2' } }";

fn with_analysis(text: impl AsRef<str>) -> Folder {
    let folder = Folder::new();
    folder.write("a.toml", text.as_ref());
    folder
}

#[test]
fn a_match_that_gains_a_little_is_refuted_by_a_trace_with_enough_of_them() {
    let folder = with_analysis(with_root_weight("type2", "1.99", DELETE_MIN));
    let claim = folder.run("verify -a a.toml --operations 0 --json").exits(1).claim("delete-min.amortized");
    assert_eq!([&claim["verdict"], &claim["tight_text"]], ["refuted", "unbounded"]);
    assert!(claim["how"].as_str().unwrap().contains("gains 1/100"), "{}", claim["how"]);
    folder.pipe("check - -a a.toml", claim["violation"]["trace"].as_str().unwrap()).exits(1);
}

#[test]
fn a_gain_too_slow_for_any_trace_is_refuted_by_its_family() {
    let generous = "{ id = 'delete-min.amortized', at_most = { log_phi_n = 1000 } },
                    { id = 'delete.amortized', at_most = { log_phi_n = 1000 } },
                    { id = 'linear', measure = 'delete-min.amortized', at_most = { n = 1, constant = 5 } }";
    let ran =
        with_analysis(with_root_weight("type2", "1.999", generous)).run("prove -a a.toml --json").exits(1);
    for id in ["delete-min.amortized", "delete.amortized"] {
        let claim = ran.claim(id);
        assert!(claim["verdict"] == "refuted" && claim["violation"].is_null(), "{claim}");
        // A pair gains 0.001, and 1000 log_phi n is about 39,000 there: 2^25 pairs are too few.
        assert!(claim["how"].as_str().unwrap().contains("67108864 turns"), "{claim}");
        assert!(claim["cycle"][0].as_str().unwrap().contains("beats"));
    }
    assert_eq!(ran.claim("linear")["verdict"], "undecided");
}

#[test]
fn a_failed_proof_of_a_true_bound_is_not_called_unbounded_and_stays_visible() {
    // No root is fresh between operations, so this potential is the paper's at every moment that counts.
    let folder = with_analysis(edited("type1-fresh-first", "when = [{ fresh = true }]", "when = []"));
    let proved = folder.run("prove -a a.toml --json").claim("delete-min.amortized");
    assert_eq!([&proved["verdict"], &proved["tight_text"]], ["undecided", "no bound found"]);
    assert!(proved["cycle"].is_null());
    let tested = folder.run("verify -a a.toml --operations 2000 --json").claim("delete-min.amortized");
    assert_eq!([&tested["verdict"], &tested["proof_verdict"]], ["held", "undecided"]);
}

#[test]
fn a_multipass_match_pays_for_one_tree() {
    let claims = format!("{DELETE_MIN}, {{ id = 'insert.amortized', at_most = '5/2' }}");
    let folder = with_analysis(with_root_weight("type2-multipass", "3/2", &claims));
    let ran = folder.run("prove -a a.toml --json --certificate proof.json").exits(0);
    assert!(ran.claims().iter().all(|claim| claim["verdict"] == "proved"));
    folder.run("recheck proof.json").exits(0);
    let one_pass =
        std::fs::read_to_string(folder.path("proof.json")).unwrap().replace("\"multipass\": true,", "");
    pipe("recheck -", one_pass).exits(1);

    for (heap, weight) in [("type2", "3/2"), ("type2-multipass", "1.49")] {
        let ran = with_analysis(with_root_weight(heap, weight, DELETE_MIN)).run("prove -a a.toml --json");
        assert_eq!(ran.exits(1).claim("delete-min.amortized")["tight_text"], "unbounded");
    }
    let found = run("synthesize -a type2-multipass --minimize insert --family given --json").exits(0).json();
    assert!(found["families"][0]["least"] == 2.5 && found["families"][0]["unconditional"] == true);
}

const ONE_CUT: &str = "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\ndecrease-key c 0\n";

fn checked(included: &str, claim: &str, trace: &str) -> Value {
    let folder = with_analysis(format!("include = ['{included}']\nclaim = [{{ id = 'x', {claim} }}]"));
    folder.pipe("check - -a a.toml --json", trace).claim("x")
}

#[test]
fn a_bound_is_judged_once_its_cost_and_ranks_are_known() {
    let with_delete = "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 5\ndelete-min\ndelete c\n";
    let cases = [
        ("measure = 'decrease-key.steps', exactly = { cost = 1 }", ONE_CUT, "held"),
        ("measure = 'decrease-key.steps', at_most = { cost = -1, constant = 1 }", ONE_CUT, "refuted"),
        // The delete-min has two trees, and leaves one of rank 1.
        ("measure = 'match.potential', exactly = { cost = 1, ranks = -1 }", ONE_CUT, "held"),
        ("measure = 'trees.distinct-ranks', exactly = { ranks = 1, constant = -2 }", ONE_CUT, "held"),
        // Each half of a delete has its own cost, for the auditor too.
        ("measure = 'decrease-key.steps', exactly = { cost = 1 }", with_delete, "held"),
        ("measure = 'decrease-key.others-gain', exactly = { cost = 1, constant = -1 }", with_delete, "held"),
        ("measure = 'matches.one-pass', exactly = { cost = 2, h = -1 }", with_delete, "held"),
    ];
    for (claim, trace, verdict) in cases {
        assert_eq!(checked("type2", claim, trace)["verdict"], verdict, "{claim}");
    }
}

#[test]
fn a_term_that_means_nothing_for_a_measure_leaves_the_claim_undecided() {
    let cases = [
        ("type2", "measure = 'decrease-key.amortized', at_most = { k = 1, constant = 6 }", "`k`"),
        ("type2", "measure = 'size.lemma', at_most = { ranks = 1 }", "`ranks`"),
        ("tournament", "measure = 'tournament.fair-match', at_most = { h = 1 }", "`h`"),
        ("local-ranks", "measure = 'construction.cycle', at_most = { n = 1 }", "`n`"),
    ];
    for (included, claim, term) in cases {
        let result = checked(included, claim, "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\n");
        assert!(result["verdict"] == "undecided" && result["checked"] == 0, "{result}");
        assert!(result["why"].as_str().unwrap().contains(term), "{result}");
    }
    let folder = with_analysis(edited("type2", "at_most = 6", "at_most = { k = 1, constant = 6 }"));
    assert_eq!(
        folder.run("prove -a a.toml --json").exits(0).claim("decrease-key.amortized")["verdict"],
        "undecided"
    );
    assert!(folder.pipe("ledger - -a a.toml --json", ONE_CUT).rows()[4]["bound"].is_null());
}

#[test]
fn nothing_holds_that_nothing_measured() {
    let mixed = read("invariants/witnesses/red-meets-yellow.trace");
    let folder = with_analysis("include = ['type1-red-first']\nheap = 'type1-unrestricted'");
    assert_eq!(
        folder.pipe("check - -a a.toml --json", &mixed).exits(1).claim("matches.order")["verdict"],
        "refuted"
    );
    assert_eq!(checked("type2", "measure = 'matches.order', at_most = 0", ONE_CUT)["verdict"], "undecided");
    for measure in ["matches.red-yellow", "red.created", "fresh.red-left", "tournament.unfair-match"] {
        assert_ne!(
            checked("type2", &format!("measure = '{measure}', at_most = 0"), ONE_CUT)["verdict"],
            "held"
        );
    }
}

#[test]
fn recheck_says_what_it_checked_and_rejects_a_borrowed_name() {
    let folder = Folder::new();
    folder.run("prove -a type1-red-first --certificate proof.json").exits(0);
    let said = folder.run("recheck proof.json").exits(0).out;
    assert!(
        ["type 1", "red roots first", "weight 4", "red roots"].iter().all(|words| said.contains(words)),
        "{said}"
    );
    let certificate = std::fs::read_to_string(folder.path("proof.json")).unwrap();
    let renamed = |name: &str| pipe("recheck -", certificate.replace("type1-red-first", name));
    for (name, cause) in
        [("type1-unrestricted", "order"), ("Type2", "rule"), ("type1-red-first-delayed", "heap")]
    {
        assert!(renamed(name).exits(1).err.contains(cause), "{name}");
    }
    renamed("mine").exits(0);
    folder.run("prove -a type2-improved --certificate other.json").exits(0);
    let other =
        std::fs::read_to_string(folder.path("other.json")).unwrap().replace("type2-improved", "type2");
    assert!(pipe("recheck -", other).exits(1).err.contains("weights"));
}

#[test]
fn the_library_tells_held_from_never_checked() {
    let analysis =
        Analysis::from_toml("include = ['type2']\nclaim = [{ id = 'size.lemma', at_most = -1000 }]");
    let mut heap = RpHeap::with_observer(Type2, Accountant::new(analysis.unwrap()));
    heap.extend([(1, ()), (2, ())]);
    let tallies = heap.observer().tallies();
    let tally = |claim| tallies.iter().find(|tally| tally.claim == claim).unwrap();
    assert_eq!((tally("size.lemma").verdict, tally("size.lemma").checked), (Verdict::Undecided, 0));
    assert!(tally("size.lemma").why.as_ref().unwrap().contains("rpcheck check"));
    assert_eq!((tally("insert.amortized").verdict, tally("insert.amortized").checked), (Verdict::Held, 2));
    assert_eq!(tally("decrease-key.amortized").verdict, Verdict::Unexercised);
}

#[test]
fn an_accountant_that_is_moved_to_another_heap_opens_new_books() {
    let mut first = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2").unwrap()));
    first.extend((0..9).map(|key| (key, ())));
    let mut copy = first.clone();
    copy.push(9, ());
    assert_eq!(copy.observer().potential(), 20.0);

    let mut second = RpHeap::with_observer(Type2, first.into_observer());
    second.push(1, ());
    assert_eq!(second.observer().potential(), 2.0);
    second.pop();
    let empty = second.observer().tallies().into_iter().find(|tally| tally.claim == "potential.empty");
    assert_eq!(empty.map(|tally| (tally.verdict, tally.checked)), Some((Verdict::Held, 1)));
}
