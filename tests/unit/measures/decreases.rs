//! Key decreases.

use super::{Case, builtin, heavy_type1, script};

/// A key decrease at x that makes these moves, whether or not the rules ask for them.
fn decrease_with(moves: &str) -> String {
    format!("begin decrease-key; decreasing x; {moves}; decreased; end")
}

pub fn type2_key_decreases() -> Vec<Case> {
    let type2 = &builtin("type2");
    let delayed = &builtin("type2-delayed");
    vec![
        // x keeps rank 1 and gains 2 as a root. u keeps rank 2 above ranks 0 and 1, and turns bad.
        script(type2, "r(u(x(P0,P0),P1))", "decrease-key x")
            .gives("decrease-key.cut", [3])
            .gives("decrease-key.steps", [1])
            .gives("decrease-key.shrinking", [-1])
            .gives("decrease-key.amortized", [4])
            .gives("decrease-key.one-cut", [0])
            .never_gives("decrease-key.turns-bad")
            .never_gives("bad.created")
            // Two comparisons, and visits to x, to u and to both ends of a splice.
            .gives("work.decrease-key", [6]),
        // The same, put off: 6 units are laid by, and the cut needs only 4 of them.
        script(delayed, "r(u(x(P0,P0),P1))", "decrease-key x; delete-min")
            .gives("decrease-key.amortized", [7])
            .gives("decrease-key.resumed", [-2])
            // Then x, worth 3, goes; its leaf gains 2; and h is 2. That adds up to 0.
            .gives("delete-min.amortized", [-2]),
        // The second decrease finds the 6 units there already.
        script(delayed, "r(x)", "decrease-key x; decrease-key x").gives("decrease-key.amortized", [7, 1]),
        // At a root there are only the comparisons with the old key and with the first root.
        script(delayed, "r x", "decrease-key x")
            .gives("decrease-key.worst-case", [2])
            .gives("work.decrease-key", [2])
            .gives("decrease-key.at-root", [0]),
        script(type2, "x", &decrease_with("rerank x 2")).gives("decrease-key.at-root", [2]),
        // Ranks fall by 4 at x, 3 at u, and 1 at v and at r. v is left 3 above its ordered child.
        script(type2, "r(v(u(x(P3,-),-),P3))", "decrease-key x")
            .gives("decrease-key.steps", [3])
            .gives("decrease-key.shrinking", [-1, -2, 0])
            .gives("decrease-key.turns-bad", [-2])
            .never_gives("decrease-key.bad-is-last")
            // 3 steps, x gains 3, u loses 3, v breaks even and r loses 1.
            .gives("decrease-key.amortized", [2]),
        // u falls from 2 to 1, and v stays at 3 and turns bad. The faulty heap goes on to r.
        script(type2, "r(v(u(x(P0,P0),P0),P2))", "decrease-key x")
            .gives("decrease-key.turns-bad", [-1])
            .gives("decrease-key.bad-is-last", [0]),
        script(type2, "r(v(u(x(P0,P0),P0),P2))", &decrease_with("cut x; step u; step v; step r"))
            .gives("decrease-key.bad-is-last", [1]),
        // A step costs 1, x gains 2 and r loses 1; then x goes with its 2, and h is 1.
        script(type2, "r(x)", "delete x")
            .gives("delete.amortized", [0.5])
            .never_gives("decrease-key.worst-case"),
    ]
}

pub fn type1_key_decreases() -> Vec<Case> {
    let paper = &builtin("type1-red-first");
    let fresh_first = &builtin("type1-fresh-first");
    vec![
        // Yellow x becomes a yellow root of the same rank, and r turns from red to yellow.
        script(paper, "r(x(-,P0))", "decrease-key x")
            .gives("decrease-key.zero-child-gain", [2])
            .gives("decrease-key.zero-child-steps", [1])
            .never_gives("decrease-key.node-gain")
            .gives("decrease-key.amortized", [1]),
        // Green u falls to rank 0 as a yellow node, so r falls too and turns red.
        script(paper, "r(u(x,P0))", "decrease-key x")
            .gives("decrease-key.node-gain", [2])
            .gives("decrease-key.node-turns-red", [0])
            .gives("decrease-key.step-pays", [-1])
            .gives("decrease-key.ancestor-gain", [1])
            .gives("decrease-key.ancestor-is-last", [0])
            .gives("decrease-key.yellow-is-last", [0])
            .gives("decrease-key.green-to-red", [0])
            .gives("decrease-key.yellow-to-red", [1])
            .gives("decrease-key.roots-turn-red", [1])
            .gives("decrease-key.new-red-roots", [1]),
        script(&heavy_type1("type1-red-first"), "r(u(x,P0))", "decrease-key x")
            .gives("decrease-key.step-pays", [-1 + 2])
            .gives("decrease-key.ancestor-gain", [-1 + 11 - 5]),
        // x is red before and after, so it is a new red root that has not turned red.
        script(fresh_first, "r(x(_(P0,-),P0))", "decrease-key x")
            .gives("decrease-key.new-red-roots", [1])
            .gives("decrease-key.roots-turn-red", [0]),
        // With no step at all, u stays at rank 2 above ranks 0 and 1. It and v turn red.
        script(paper, "r(v(u(x(P0,P0),P1),P2))", &decrease_with("cut x"))
            .gives("decrease-key.green-to-red", [2])
            .gives("decrease-key.yellow-to-red", [0])
            .gives("decrease-key.roots-turn-red", [0])
            .gives("decrease-key.ancestor-is-last", [-1, -2])
            .gives("rank.rule", [1]),
        // Yellow x turns red above its child. The faulty step makes u a 0,0-node, which turns r red.
        script(fresh_first, "r(u(x(_(P0,-),P1),P1))", &decrease_with("cut x; step u 1; step r"))
            .gives("decrease-key.zero-child-steps", [2])
            .gives("decrease-key.yellow-to-red", [2])
            .gives("decrease-key.roots-turn-red", [2])
            .gives("decrease-key.new-red-roots", [2]),
        // Yellow u keeps its rank and turns red, and the faulty heap goes on to r.
        script(paper, "r(u(P1,x))", &decrease_with("cut x; step u; step r"))
            .gives("decrease-key.yellow-is-last", [1])
            .gives("decrease-key.ancestor-is-last", [1])
            .gives("decrease-key.step-pays", [4]),
        // Green x is given a child that is no 1,1-node, so that it is red as a root.
        script(paper, "r(x(P0,P0)) s(d(P0,-))", "set x ord d; decrease-key x")
            .gives("decrease-key.node-turns-red", [1])
            .gives("decrease-key.green-to-red", [1]),
    ]
}

/// A path of `length` nodes between the root and x, each of which falls from rank 1 to 0, and `others` roots.
fn long_path(length: usize, others: usize) -> Case {
    let forest = format!("r({}x(P0,P0){}){}", "_(".repeat(length), ",-)".repeat(length), " _".repeat(others));
    script(&builtin("type1-red-first"), &forest, "decrease-key x")
}

pub fn long_key_decreases() -> Vec<Case> {
    // There are length + 1 steps, and n is length + others + 4.
    vec![
        long_path(499, 497).gives("decrease-key.linear", [500]),
        long_path(498, 498).never_gives("decrease-key.linear"),
        long_path(499, 496).never_gives("decrease-key.linear"),
    ]
}

pub fn faulty_cuts() -> Vec<Case> {
    let with = |moves: &str| script(&builtin("type2"), "r(u(x(a,b),c)) s", &decrease_with(moves));
    vec![
        // One cut is missing, and x is not where a cut leaves it.
        with("visit").gives("decrease-key.one-cut", [2]),
        // After a proper cut, one more link changes.
        with("cut x; set u ord -").gives("decrease-key.one-cut", [1]),
        with("cut x; set u unord -").gives("decrease-key.one-cut", [1]),
        with("cut x; set u parent s").gives("decrease-key.one-cut", [1]),
        with("cut x; set x ord -").gives("decrease-key.one-cut", [1]),
        with("cut x; set x parent s").gives("decrease-key.one-cut", [1]),
        with("cut x; set b parent x").gives("decrease-key.one-cut", [0]).gives("structure.links", [1]),
    ]
}
