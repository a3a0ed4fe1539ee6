//! The neighbourhoods that a rank rule allows. A proof covers only these, so none may be missing.

use rpcheck::internal::AnalysisParts;
use rpcheck::internal::accountant::potential::class_of;
use rpcheck::{Color, Status};

use super::support::Kind::{Missing, OneOne, Other};
use super::support::{Shape, builtin, rank_under, subtrees};

fn rule_of(name: &str) -> impl Fn(i32, i32) -> i32 {
    let analysis = builtin(name);
    move |ord, unord| rank_under(&analysis, ord, unord)
}

#[test]
fn only_type_1_has_a_node_of_rank_0_that_is_no_leaf() {
    let [type1, type2] = ["type1-red-first", "type2"].map(|name| subtrees(rule_of(name), 1));
    assert_eq!(type1, [(-1, Missing), (0, OneOne), (0, Other), (1, OneOne), (1, Other)]);
    assert_eq!(type2, [(-1, Missing), (0, OneOne), (1, OneOne), (1, Other)]);
}

#[test]
fn type_1_has_46_shapes() {
    // A root has one of three kinds of child, and is fresh only if it has one.
    let roots = 3 + 2;
    // A 1,1-node is a leaf, or has two children of two kinds each.
    let one_one = 1 + 2 * 2;
    // The 0-child is on either side and of two kinds. The other has one of three differences and three kinds.
    let with_0_child = 2 * 2 * 3 * 3;
    assert_eq!(Shape::all_under(rule_of("type1-red-first")).len(), roots + one_one + with_0_child);
}

/// Every shape of an analysis's heap, with the name of the class that its file puts it in.
fn classes_by_shape(name: &str) -> Vec<(Shape, String)> {
    let analysis = builtin(name);
    let classes = &analysis.potential().classes;
    let value_of = analysis.heap().vocabulary().value_of;
    let class =
        |shape: Shape| classes[class_of(classes, |field| value_of(shape.0, field)).unwrap()].name.clone();
    Shape::all_under(rule_of(name)).into_iter().map(|shape| (shape, class(shape))).collect()
}

/// `tags.rs` defines the colours for the steps of the proofs, and the analysis files define them again for the potential.
#[test]
fn the_files_classes_have_the_colours_of_the_tags() {
    for name in ["type1-red-first", "type1-fresh-first"] {
        let mut classes_seen = std::collections::BTreeSet::new();
        for (shape, class) in classes_by_shape(name) {
            let expected = match (name, shape.is_root(), shape.color()) {
                ("type1-fresh-first", true, _) if shape.is_fresh() => "fresh root",
                ("type1-fresh-first", true, Color::Yellow) => "stale yellow root",
                ("type1-fresh-first", true, Color::Red) => "stale red root",
                (_, true, Color::Yellow) => "yellow root",
                (_, _, Color::Yellow) => "yellow",
                (_, _, Color::Green) => "green",
                (_, _, Color::Red) => "red",
            };
            assert_eq!(class, expected, "{shape} under {name}");
            classes_seen.insert(class);
        }
        assert_eq!(classes_seen.len(), builtin(name).potential().classes.len());
    }
}

#[test]
fn the_files_classes_have_the_statuses_of_the_tags() {
    let shapes = classes_by_shape("type2");
    assert!(shapes.iter().any(|(shape, _)| shape.status() == Status::Bad));
    for (shape, class) in shapes {
        let expected = match shape.status() {
            Status::Bad => "bad",
            Status::Good if shape.is_root() => "root",
            Status::Good => "good",
        };
        assert_eq!(class, expected, "{shape}");
    }
}
