//! The neighbourhoods that a rank rule allows. A proof covers only these, so none may be missing.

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
