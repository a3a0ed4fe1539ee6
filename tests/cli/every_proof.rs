//! `prove` on the heaps beyond Section 3: their least bounds, and false ones that small tests do not show.

use crate::*;

/// What `prove` says of one claim under a file.
fn proof_of(text: &str, id: &str) -> Value {
    Folder::new().write("a.toml", text).run("prove -a a.toml --json").claim(id)
}

/// A built-in analysis with one claim in place of its own, and none that would follow from that.
fn claiming(analysis: &str, id: &str, bound: &str) -> String {
    let no_delete =
        if id == "delete.amortized" { "" } else { "{ id = 'delete.amortized', at_most = { n = 1000000 } }," };
    format!("include = ['{analysis}']\nclaim = [{no_delete} {{ id = '{id}', {bound} }}]\n")
}

/// A heap's classes, as conditions with their weights, and one claim.
fn weighing(head: &str, classes: &[(&str, &str)], id: &str, bound: &str) -> String {
    let class = |(when, weight): &(&str, &str)| {
        format!("{{ name = 'c', weight = '{weight}', when = [{{ {when} }}] }},")
    };
    let classes = String::from_iter(classes.iter().map(class));
    format!(
        "{head}\nclass = [{classes} {{ name = 'c', weight = 0 }}]\nclaim = [{{ id = '{id}', at_most = {bound} }}]\n"
    )
}

#[test]
fn each_heap_has_its_least_bounds() {
    let cases = [
        ("fibonacci", ["2", "1", "4", "2 log_phi n - 1"], "least in its slope"),
        ("type2-one-tree", ["2", "2", "5", "2 log_phi n - 2"], "least in its slope"),
        ("type2-delayed", ["3", "1", "7", "3/2 log_phi n - 3/2"], "least in its slope"),
        ("tournament", ["2", "2", "", "2 lg n - 2"], "least: a family"),
        ("tournament-rise", ["2", "2", "", "2 lg n - 2"], "least: a family"),
        ("binomial-one-pass", ["2", "1", "", "3/2 lg n - 1"], "least: a family"),
        ("binomial-multipass", ["2", "1", "", "3/2 lg n - 1"], "least: a family"),
        ("binomial-eager", ["2", "1", "", "3/2 lg n - 1"], "least: a family"),
    ];
    for (analysis, bounds, how) in cases {
        let folder = Folder::new();
        let proof =
            folder.run(&format!("prove -a {analysis} --json --strict --certificate proof.json")).exits(0);
        for (op, bound) in ["insert", "meld", "decrease-key", "delete-min"].into_iter().zip(bounds) {
            if !bound.is_empty() {
                let claim = proof.claim(&format!("{op}.amortized"));
                let how = if op == "delete-min" { how } else { "least: the witness reaches it" };
                assert!(claim["verdict"] == "proved" && claim["tight_text"] == bound, "{analysis}: {claim}");
                assert!(claim["how"].as_str().unwrap().starts_with(how), "{analysis}: {claim}");
            }
        }
        assert_eq!(proof.claim("size.lemma")["verdict"], "proved", "{analysis}");
        folder.run("recheck proof.json --strict").exits(0).says(&format!("delete-min at most {}", bounds[3]));
    }
}

#[test]
fn a_slope_that_is_too_low_is_refuted_whatever_its_constant() {
    for (analysis, logarithm, slope) in [
        ("fibonacci", "log_phi_n", "1.99"),
        ("type2-one-tree", "log_phi_n", "1.99"),
        ("type1-red-first-delayed", "lg_n", "5.49"),
        ("tournament", "lg_n", "1.99"),
        ("binomial-one-pass", "lg_n", "1.49"),
        ("binomial-eager", "lg_n", "1.49"),
    ] {
        let bound = format!("at_most = {{ {logarithm} = {slope}, constant = 100 }}");
        let claim = proof_of(&claiming(analysis, "delete-min.amortized", &bound), "delete-min.amortized");
        assert!(
            claim["verdict"] == "refuted" && claim["how"].as_str().unwrap().contains("outgrows"),
            "{analysis}: {claim}"
        );
    }
}

#[test]
fn a_constant_that_is_too_low_is_refuted_by_a_trace() {
    for (analysis, id, bound) in [
        ("fibonacci", "decrease-key.amortized", "at_most = 3.9"),
        ("type2-one-tree", "decrease-key.amortized", "at_most = 4.9"),
        ("type2-one-tree", "meld.amortized", "at_most = 1.9"),
        ("type2-one-tree", "insert.amortized", "exactly = 2"),
        ("type2-delayed", "decrease-key.amortized", "at_most = 6.9"),
        ("type2-delayed", "decrease-key.resumed", "at_most = -0.1"),
        ("type2-delayed", "delete.amortized", "at_most = { log_phi_n = 1 }"),
        ("tournament", "meld.amortized", "at_most = 1.9"),
        ("tournament", "tournament.comparisons", "at_most = 0"),
        ("tournament", "delete-min.amortized", "at_most = { lg_n = 2, constant = -2.1 }"),
        ("binomial-eager", "insert.potential", "exactly = 1"),
    ] {
        let text = claiming(analysis, id, bound);
        let claim = proof_of(&text, id);
        let trace = claim["violation"]["trace"].as_str().unwrap_or_else(|| panic!("{analysis}: {claim}"));
        let checked = Folder::new().write("a.toml", text).pipe("check - -a a.toml --json", trace);
        assert_eq!(checked.claim(id)["verdict"], "refuted", "{analysis} {id}");
    }
}

#[test]
fn a_step_that_the_potential_does_not_pay_for_leaves_no_bound() {
    let fibonacci = "heap = 'fibonacci'\nper_rank = 0";
    let one_tree = "heap = 'type2-one-tree'\nper_slack = 1";
    let short_of_a_cut = "heap = 'type2-delayed'\nper_pending = 1";
    // So steep a bound breaks only on a heap that is too large for a trace, which keeps this test fast.
    let logarithm = "{ lg_n = 100000 }";
    for (text, id) in [
        (
            weighing(
                fibonacci,
                &[("root = true", "1"), ("marked = true", "1.99")],
                "decrease-key.amortized",
                "1000000",
            ),
            "decrease-key.amortized",
        ),
        (
            weighing(
                fibonacci,
                &[("root = true", "0.99"), ("marked = true", "2")],
                "delete-min.amortized",
                logarithm,
            ),
            "delete-min.amortized",
        ),
        (
            weighing(one_tree, &[("ord_diff = 0, unord_diff = 0", "0.5")], "delete-min.amortized", logarithm),
            "delete-min.amortized",
        ),
        (
            weighing("heap = 'tournament'\nper_rank = 0", &[], "delete-min.amortized", logarithm),
            "delete-min.amortized",
        ),
        (
            weighing("heap = 'binomial-multipass'\nper_rank = 0", &[], "delete-min.amortized", logarithm),
            "delete-min.amortized",
        ),
        (
            weighing(
                short_of_a_cut,
                &[("root = true", "2"), ("ord_diff = '2+'", "1")],
                "delete-min.amortized",
                "{ lg_n = 100000 }",
            ),
            "delete-min.amortized",
        ),
        (
            claiming("fibonacci-no-cascade", "delete-min.amortized", "at_most = { lg_n = 100000 }"),
            "delete-min.amortized",
        ),
    ] {
        let claim = proof_of(&text, id);
        assert!(claim["verdict"] == "refuted" && claim["tight_text"] == "unbounded", "{text}: {claim}");
        assert!(claim["checked"].as_u64() > Some(0), "{text}: {claim}");
    }
}

/// The claim lies 100 above the proved bound, and gains 0.1 less with each rank.
#[test]
fn a_family_that_outgrows_a_bound_says_when_it_does() {
    for (analysis, slope) in [("binomial-one-pass", "lg_n = 1.4"), ("type2-one-tree", "log_phi_n = 1.9")] {
        let text =
            claiming(analysis, "delete-min.amortized", &format!("at_most = {{ {slope}, constant = 99 }}"));
        let claim = proof_of(&text, "delete-min.amortized");
        let how = claim["how"].as_str().unwrap();
        let ranks: u32 = how.split_once("about ").unwrap().1.split(' ').next().unwrap().parse().unwrap();
        assert!((980..1050).contains(&ranks), "{how}");
    }
}

#[test]
fn unpaid_matches_in_an_eager_queue_give_an_insert_a_slope() {
    let free = |bound| weighing("heap = 'binomial-eager'\nper_rank = 0", &[], "insert.amortized", bound);
    let claim = proof_of(&free("{ lg_n = 1, constant = 2 }"), "insert.amortized");
    assert!(claim["verdict"] == "proved" && claim["tight_text"] == "lg n + 2", "{claim}");
    assert_eq!(proof_of(&free("1000"), "insert.amortized")["verdict"], "refuted");
}

/// A bound that a family stays below is not refuted by it, though the proof does not give it either.
#[test]
fn a_family_refutes_only_a_bound_that_it_outgrows() {
    for bound in
        ["{ log_phi_n = 2, constant = -1.5 }", "{ log_phi_n = 1, n = 1, constant = 1 }", "{ k = 1, h = 2 }"]
    {
        let text = claiming("fibonacci", "delete-min.amortized", &format!("at_most = {bound}"));
        assert_eq!(proof_of(&text, "delete-min.amortized")["verdict"], "undecided", "{bound}");
    }
    let disassembly = |bound: &str| {
        let text = claiming("fibonacci", "delete-min.disassembly", &format!("at_most = {bound}"));
        proof_of(&text, "delete-min.disassembly")["verdict"].clone()
    };
    assert_eq!(disassembly("{ k = 0.99, constant = 100 }"), "refuted");
    assert_eq!(disassembly("{ k = 0.99, h = 0.01 }"), "undecided");
    assert_eq!(disassembly("{ log_phi_n = 1, constant = -1 }"), "proved");
    assert_ne!(disassembly("{ lg_n = 1, constant = -1 }"), "proved");
}

#[test]
fn without_cascades_no_size_lemma_is_proved() {
    let text = "heap = 'fibonacci-no-cascade'\nclass = [{ name = 'c', weight = 0 }]\nclaim = [{ id = 'mine', measure = 'size.lemma', at_most = 0 }]";
    assert_eq!(proof_of(text, "mine")["verdict"], "undecided");
}

#[test]
fn a_proof_that_does_not_exist_says_why() {
    run("prove -a local-ranks").refuses("depend on its history");
    Folder::new()
        .write("a.toml", "include = ['tournament']\nper_rank = 1")
        .run("prove -a a.toml")
        .refuses("`per_rank = 0`");
    run("synthesize -a tournament").refuses("no key decrease");
    run("synthesize -a type2-delayed").refuses("cuts at once");
    run("synthesize -a fibonacci-no-cascade").refuses("no size lemma");
}

#[test]
fn no_potential_lowers_the_key_decrease_of_a_fibonacci_or_a_one_tree_heap() {
    for (analysis, least) in [("fibonacci", 4.0), ("type2-one-tree", 5.0)] {
        let options = "--family differences --allow-worse insert --allow-worse delete-min --json --strict";
        let found = run(&format!("synthesize -a {analysis} {options}")).exits(0).json();
        assert!(found["families"][0]["least"] == least && found["improved"] == false, "{analysis}");
    }
}

#[test]
fn a_certificate_passes_only_under_the_name_of_its_own_heap() {
    run(&format!("recheck {} --strict", in_repository("tests/samples/certificate-multipass.json"))).exits(0);
    for (analysis, other) in [
        ("type2", "type2-delayed"),
        ("binomial-eager", "binomial-multipass"),
        ("tournament", "tournament-rise"),
    ] {
        let folder = Folder::new();
        folder.run(&format!("prove -a {analysis} --certificate proof.json")).exits(0);
        let text = std::fs::read_to_string(folder.path("proof.json")).unwrap();
        let renamed =
            text.replace(&format!("\"analysis\": \"{analysis}\""), &format!("\"analysis\": \"{other}\""));
        pipe("recheck -", renamed).exits(1).says("another heap");
    }
}
