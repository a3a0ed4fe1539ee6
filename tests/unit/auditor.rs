//! The auditor's definitions, the snapshots that it refuses, and the causes that it names.

use super::support;
use super::support::{Snapshot, audit_rules, builtin};
use rpcheck::{Analysis, Color, Status};

/// An analysis of a heap, with no potential and only the claims about structure.
fn plain(heap: &str) -> Analysis {
    Analysis::from_toml(&format!("include = [\"every-heap\"]\n{heap}\n[[class]]\nname = \"any\"\nweight = 0"))
        .unwrap()
}

#[test]
fn the_rank_rules_allow_the_differences_that_the_paper_lists() {
    let allowed = |analysis: Analysis| {
        let pairs = (-1..=3).flat_map(|ord| (-1..=3).map(move |unord| (ord, unord)));
        Vec::from_iter(pairs.filter(|&(ord, unord)| audit_rules(&analysis).allows_differences(ord, unord)))
    };
    let of = |name| allowed(builtin(name));
    assert_eq!(of("type1-red-first"), [(0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (2, 0), (3, 0)]);
    assert_eq!(of("type2"), [(0, 2), (0, 3), (1, 1), (1, 2), (2, 0), (2, 1), (3, 0)]);
    // An unfair winner keeps its rank, or rises toward the loser's by at most the given amount.
    assert_eq!(
        allowed(plain("heap = \"tournament\"\nparameter = 0")),
        [(-1, 0), (1, 0), (1, 1), (2, 0), (3, 0)]
    );
    assert_eq!(
        allowed(plain("heap = \"tournament\"\nparameter = 1")),
        [(-1, 0), (-1, 1), (0, 1), (1, 0), (1, 1), (2, 0), (3, 0)]
    );
    let at_most_1 = allowed(plain("heap = \"bounded-differences\"\nparameter = 1"));
    assert_eq!(at_most_1, [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 0), (0, 1), (1, -1), (1, 0), (1, 1)]);
}

#[test]
fn a_step_gives_the_rank_that_the_rule_demands() {
    let ranks =
        |heap| [(3, 3), (3, 2), (2, 3), (1, 3), (3, 0)].map(|(a, b)| audit_rules(&heap).due_rank(a, b));
    assert_eq!(ranks(builtin("type1-red-first")), [4, 3, 3, 3, 3]);
    assert_eq!(ranks(builtin("type2")), [4, 4, 4, 3, 3]);
    assert_eq!(ranks(plain("heap = \"tournament\"\nparameter = 2")), [4, 3, 3, 3, 2]);
    for (name, like) in [
        ("type2-one-tree", "type2"),
        ("binomial-eager", "type1-red-first"),
        ("local-ranks", "type1-red-first"),
    ] {
        assert_eq!(ranks(builtin(name)), ranks(builtin(like)), "{name}");
    }
}

#[test]
fn the_least_sizes_are_powers_of_2_and_fibonacci_numbers() {
    let sizes = |name| [0, 1, 2, 3, 4, 5].map(|rank| audit_rules(&builtin(name)).least_size(rank));
    assert_eq!(sizes("type1-red-first"), [1, 2, 4, 8, 16, 32]);
    assert_eq!(sizes("type2"), [1, 2, 3, 5, 8, 13]);
    // The heaps of Section 4 are held to the sizes of type 1, which they fail to reach.
    assert_eq!(sizes("local-ranks"), sizes("type1-red-first"));
    for (name, like) in
        [("type2-one-tree", "type2"), ("binomial-eager", "local-ranks"), ("tournament", "local-ranks")]
    {
        assert_eq!(sizes(name), sizes(like), "{name}");
    }
}

#[test]
fn colours_statuses_and_potentials_are_the_papers() {
    let type1 = builtin("type1-red-first");
    let cases = [
        ("x", Color::Yellow, Status::Good, 2),
        ("x(P1)", Color::Yellow, Status::Good, 2 + 2),
        ("x(_(P0,-))", Color::Red, Status::Good, 1 + 4),
        ("r(x)", Color::Green, Status::Good, 0),
        ("r(x(P0,P0))", Color::Green, Status::Good, 1),
        ("r(x(P0,-))", Color::Yellow, Status::Good, 0),
        ("r(x(P0,P1))", Color::Yellow, Status::Good, 1),
        ("r(x(P0,_(P0,-)))", Color::Red, Status::Good, 1 + 4),
        ("r(x(_(P0,-),-))", Color::Red, Status::Good, 4),
        ("r(x(-,_(P0,-)))", Color::Red, Status::Good, 4),
        ("r(x(-,P1))", Color::Red, Status::Bad, 1 + 4),
    ];
    for (text, color, status, potential) in cases {
        let forest = support::snapshot(&type1, text);
        let x = forest.index["x"];
        assert_eq!((forest.color(x), forest.status(x)), (color, status), "{text}");
        assert_eq!(support::potential_of(&type1, &forest, x), f64::from(potential), "{text}");
    }
}

#[test]
fn an_operation_costs_its_steps_and_half_its_trees() {
    let twice_the_cost = |name, before, line: &str, after| {
        let analysis = builtin(name);
        support::audit_step(&analysis, before, line, after).cost().in_halves()
    };
    assert_eq!(twice_the_cost("type2", "a", "find-min", "a"), 2);
    assert_eq!(twice_the_cost("type2", "a", "decrease-key a 1", "a=1"), 2);
    // Steps at u and at r; in the delete, also two half trees.
    assert_eq!(twice_the_cost("type2", "r(u(x,-))", "decrease-key x 1", "r(u) x=1"), 4);
    assert_eq!(twice_the_cost("type2", "r(u(x,-)) s", "delete x", "r(u) s"), 4 + 2);
    // A tournament pays for its matches.
    assert_eq!(twice_the_cost("tournament", "r(a(b,c))", "delete-min", "a(c(-,b))"), 2);
}

#[test]
fn a_wrong_rank_is_put_down_to_the_operation_before_it() {
    let cases = [
        ("a:1", "insert a 1", "a new root has rank 0"),
        ("a:1", "delete-min", "a disassembly makes a root"),
        ("a:1", "decrease-key a 1", "the cut node needs a new rank"),
        ("a:1", "delete b", "give each new root a new rank"),
        ("a(b:0(P0,P0))", "decrease-key a 1", "kept as a counter"),
        ("a(b:2(P0,P0))", "decrease-key a 1", "the repair must start"),
        ("a(b:2(P0,P0))", "delete c", "as a key decrease does"),
        ("a(b:2(P0,P0))", "delete-min", "roots of different rank"),
    ];
    for (forest, last, cause) in cases {
        let readings = support::audit_snapshot(&builtin("type2"), forest, last);
        // A rank that is too high also breaks the size lemma.
        let of_ranks = readings.into_iter().filter(|reading| reading.measure.name != "size.lemma");
        let details = Vec::from_iter(of_ranks.filter_map(|reading| reading.detail));
        assert!(matches!(&details[..], [only] if only.contains(cause)), "{forest} after {last}: {details:?}");
    }
}

#[test]
fn nodes_that_form_no_half_trees_are_refused() {
    // The nodes are b, c, a and r, in that order.
    let sound = support::nodes(&builtin("type2"), "r(a(b,c))", &[]);
    let assert_refused = |reason: &str, damage: &dyn Fn(&mut [support::SnapshotNode])| {
        let mut nodes = sound.clone();
        damage(&mut nodes);
        let found = Snapshot::new(nodes).unwrap_err();
        assert!(found.contains(reason), "{found}");
    };
    assert_refused("`b` is listed twice", &|nodes| nodes[1].item = "b".into());
    assert_refused("not in the snapshot", &|nodes| nodes[0].ord = Some("z".into()));
    assert_refused("is a child of `b` too", &|nodes| nodes[0].ord = Some("c".into()));
    assert_refused("in another heap", &|nodes| nodes[0].heap = "other".into());
    assert_refused("has no rank", &|nodes| nodes[0].rank = None);
    assert_refused("has an `unord` link", &|nodes| nodes[3].unord = nodes[3].ord.take());
    assert_refused("on a cycle", &|nodes| nodes[0].ord = Some("r".into()));
}

#[test]
fn a_row_is_read_exactly_or_refused() {
    let row = r#"{"op":"insert","item":7,"key":-1.5,"nodes":[{"item":"a","key":2,"rank":3,"ord":null,"unord":"b"}]}"#;
    let Some(rpcheck::internal::audit::rows::Line::Row(read)) = support::parse_row(row).unwrap() else {
        panic!()
    };
    assert_eq!(read.op, support::op("insert 7 -1.5"));
    let node = &read.nodes.unwrap().list[0];
    assert_eq!((node.item.as_str(), node.rank), ("a", Some(3)));
    assert_eq!((node.ord.as_deref(), node.unord.as_deref()), (None, Some("b")));
    for skipped in ["", " # a comment", "// another"] {
        assert!(support::parse_row(skipped).unwrap().is_none());
    }
    let damaged = [
        ("\"item\":7", "\"item\":true", "expected a string or a number"),
        ("\"item\":7,", "", "insert needs `item`"),
        ("\"rank\":3", "\"rank\":3.5", "not a whole number"),
        ("\"ord\":null,", "", "missing field"),
    ];
    for (old, new, reason) in damaged {
        let error = support::parse_row(&row.replace(old, new)).err().unwrap().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
