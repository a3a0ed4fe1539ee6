//! What the auditor and the reference queue measure.

use super::{Case, Input, builtin};

pub fn snapshots() -> Vec<Case> {
    let snapshot = |analysis, forest| Case::new(&builtin(analysis), Input::Snapshot(forest));
    vec![
        // b and c both lost to a. c may be less than its parent b, but not than a.
        snapshot("type2", "a=5(b=3(-,c=4))").gives("structure.half-order", [2]),
        snapshot("type2", "a=5(b=7(-,c=5))").gives("structure.half-order", [0]),
        // a has rank 3 with 2 items, where F(5) = 5 or 2^3 = 8 are due.
        snapshot("type2", "a(b:2)").gives("rank.leaf", [1]).gives("rank.rule", [1]).gives("size.lemma", [3]),
        snapshot("type1-red-first", "a(b:2)").gives("size.lemma", [6]).never_gives("size.reached"),
        // The root has 6 items for rank 1, but the half tree at b has only 2 for rank 3.
        snapshot("type1-red-first", "a(b:0(c:2,P1))").gives("size.lemma", [6]),
        snapshot("type2", "a:2(b) c:1").gives("rank.rule", [2]).gives("rank.leaf", [0]),
        snapshot("type1-red-first", "r(P3)").gives("size.reached", [4]).gives("size.lemma", [0]),
        snapshot("type1-red-first", "r(P1)").never_gives("size.reached").never_gives("trees.perfect"),
        // Rank 3 with F(5) = 5 items, and with 8.
        snapshot("type2", "r(a(b(P0,-),P0))").gives("size.reached", [3]),
        snapshot("type2", "r(P2)").never_gives("size.reached"),
        snapshot("binomial-one-pass", "r(a(b(P0,-),-)) s(P1)").gives("trees.perfect", [2]),
        snapshot("binomial-eager", "a b c d(P0)").gives("trees.distinct-ranks", [2]),
        snapshot("tournament", "a b c(P0)").gives("tournament.one-tree", [2]),
        // Ranks 0 and 1 met, which cannot give rank 2. Nor can the greater key win.
        snapshot("tournament", "c(a:1(b,-))").gives("tournament.representations", [1]),
        snapshot("tournament", "a=2(b=1)").gives("tournament.representations", [1]),
        snapshot("tournament", "a(b:1) c(d:-1)").gives("tournament.representations", [2]),
        snapshot("tournament", "r(a(P0,P2))").gives("tournament.representations", [0]),
    ]
}

pub fn steps() -> Vec<Case> {
    let step = |analysis, before, op, after| Case::new(&builtin(analysis), Input::Step { before, op, after });
    let two_of_each = "r s(a(b,-)) t(c) u(d(e,-)) v(f)";
    let two_fresh = "r(a(c,b(d,-))) s(e) t(f)";
    vec![
        step("type2", "r(x(a,b))", "decrease-key x 1", "r(b) x=1(a)")
            .gives("structure.follows", [0])
            .gives("decrease-key.others-gain", [0]),
        // With no cut, r has the wrong ordered child and x keeps its unordered one.
        step("type2", "r(x(a,b))", "decrease-key x 1", "r(x=1(a,b))")
            .gives("structure.follows", [2])
            .gives("decrease-key.one-cut", [2]),
        // b is lost, c comes from nowhere and a has another key.
        step("type2", "a b", "find-min", "a=7 c").gives("structure.follows", [3]),
        step("type2", "a(r)", "delete-min", "a").gives("structure.follows", [1]),
        // r is no root. That is the one fault to name, whatever has become of the other nodes.
        step("type2", "a(r(b,c))", "delete-min", "a=7 b=8 c=9").gives("structure.follows", [1]),
        step("type2", "r(a(b,c))", "delete-min", "a(b) c")
            .gives("structure.follows", [0])
            .gives("disassembly.off-path", [0]),
        step("type2", "r s t u v w", "delete-min", "s t u v w").gives("matches.maximal", [2]),
        // s and u each play twice. Their match does not make up for the idle pair of rank 1.
        step("type2", "r s t u v", "delete-min", "s(u(v,t))")
            .gives("matches.one-pass", [2])
            .gives("matches.maximal", [-1])
            .gives("structure.follows", [0]),
        step("type2", "r s t u v a(b) c(d)", "delete-min", "s(u(v,t)) a(b) c(d)")
            .gives("matches.maximal", [1]),
        step("type2", "r s(a) t", "delete-min", "s(t(-,a))").gives("matches.fair", [1]),
        step("binomial-eager", "s(a)", "insert t 500", "s(t=500(-,a))").gives("matches.fair", [1]),
        // s and u are the red roots.
        step("type1-red-first", two_of_each, "delete-min", "s(t(c,a(b,-))) u(v(f,d(e,-)))")
            .gives("matches.order", [1]),
        step("type1-red-first", two_of_each, "delete-min", "s(u(d(e,-),a(b,-))) t(v(f,c))")
            .gives("matches.order", [0]),
        step("type2", "r(a(c,b(d,-))) s(e) t(f)", "delete-min", "a(s(e,c)) b(t(f,d))")
            .gives("matches.order", [0]),
        // a and b are the fresh roots.
        step("type1-fresh-first", two_fresh, "delete-min", "a(s(e,c)) b(t(f,d))").gives("matches.order", [1]),
        step("type1-fresh-first", two_fresh, "delete-min", "a(b(d,c)) s(t(f,e))").gives("matches.order", [0]),
    ]
}

pub fn corrupted_heaps() -> Vec<Case> {
    let trace = |text| Case::new(&builtin("type2"), Input::Trace(text));
    vec![
        // The heap takes c for its least item, and the reference queue b.
        trace("insert a 1; insert b 2; insert c 3; corrupt-key c; delete-min")
            .gives("results.reference", [1]),
        trace("insert a 1; insert b 2; corrupt-key b; find-min").gives("structure.min-first", [1]),
        // The auditor has other ranks for c and for the root above it, and so another total.
        trace("insert a 1; insert b 2; insert c 3; delete-min; corrupt-rank c; find-min")
            .gives("tags.agree", [3]),
    ]
}
