//! Delete-mins.

use super::{Case, builtin, heavy_type1, heavy_type2, script, support};

/// A delete-min of r that makes these moves after its disassembly.
fn delete_with(moves: &str) -> String {
    format!("begin delete-min; deleting r; disassembled; {moves}; end")
}

const NO_MATCHES: &str = "begin delete-min; deleting r; disassembled; end";

pub fn type2_delete_mins() -> Vec<Case> {
    let type2 = &builtin("type2");
    // k is 3. Bad a goes from rank 2 to 0, bad b from 2 to 1, and good c from 1 to 2. Then a meets s.
    let forest = "r(a(-,b(P0,c(P1,-)))) s";
    vec![
        script(type2, forest, "delete-min")
            .gives("delete-min.root", [-5])
            .gives("disassembly.diff-0", [-1])
            .gives("disassembly.diff-0-was-bad", [0])
            .gives("disassembly.diff-1", [0])
            .gives("disassembly.diff-2", [3])
            .gives("disassembly.new-roots", [2])
            .gives("delete-min.disassembly", [-3])
            .gives("match.potential", [-1])
            .gives("matches.unmatched", [2])
            .gives("matches.maximal", [0])
            .gives("trees.distinct-ranks", [1])
            .gives("rank.highest", [3])
            .gives("structure.links", [0])
            .gives("delete-min.amortized", [4 / 2 - 3 - 1]),
        script(&heavy_type2(), forest, "delete-min")
            .gives("delete-min.root", [-3 - 5])
            .gives("disassembly.diff-1", [-1 - 3 + 5])
            .gives("disassembly.diff-2", [1 + 5])
            .gives("match.potential", [1 - 5]),
        // Visits to r, to s and to the bucket of s.
        script(type2, "r s(P1)", "delete-min").gives("work.delete-min", [3]).gives("rank.highest", [2]),
        script(type2, "", "delete-min").gives("delete-min.amortized", [0]).never_gives("delete-min.root"),
        // Type 2 forbids the differences 1 and 0, which make a good.
        script(type2, "r(a:0(-,b))", "delete-min").gives("disassembly.diff-0-was-bad", [1]),
        // b's rank is lowered unseen, so a keeps rank 1, against the rule, and gains only 2.
        script(type2, "r(a(b(P0,P0),-))", "set b rank 0; delete-min")
            .gives("rank.rule", [1])
            .gives("disassembly.diff-2", [2]),
        // a comes off with the wrong rank, or keeps its parent.
        script(type2, "r(a(P1,-))", "begin delete-min; deleting r; set a rank 1; disassembled; end")
            .gives("rank.rule", [1])
            .gives("disassembly.diff-2", [2]),
        script(type2, "r(a) s", "begin delete-min; deleting r; set a parent s; disassembled; end s")
            .gives("structure.links", [2]),
    ]
}

pub fn faulty_matches() -> Vec<Case> {
    let type2 = &builtin("type2");
    let after_linking = |damage: &str| {
        script(type2, "r s(a) t(b)", &delete_with(&format!("link s t; {damage}; matched s t")))
    };
    vec![
        script(type2, "r s t u v w", NO_MATCHES)
            .gives("matches.maximal", [2])
            .gives("matches.unmatched", [5]),
        script(type2, "r s t u v", &delete_with("match s t; match u v; match s u"))
            .gives("matches.one-pass", [1])
            .gives("matches.maximal", [-1])
            .gives("matches.fair", [0, 0, 0]),
        // t gets rank 1 with no ordered child, so it is bad: +1 for s, and +1 + 1 - 2 for t.
        script(type2, "r s(P0) t", &delete_with("match s t"))
            .gives("matches.fair", [1])
            .gives("bad.created", [1])
            .gives("match.potential", [1]),
        script(type2, "r s t", &delete_with("match s t 3")).gives("rank.rule", [1]),
        after_linking("set s rank 5").gives("rank.rule", [1]),
        after_linking("set t rank 5").gives("rank.rule", [2]),
        // The roots were worth 3 each. s is no root now, so the two are worth only their ranks.
        after_linking("set s parent b").gives("match.potential", [(2 + 1) - 2 * 3]),
        after_linking("set s ord a").gives("structure.links", [1]),
        after_linking("set t parent b").gives("structure.links", [1]),
        after_linking("set a parent s").gives("structure.links", [1]),
        // s plays no match, so only the walk of the final root list can see its parent.
        script(type2, "r s t(b)", "begin delete-min; deleting r; disassembled; set s parent b; end s t")
            .gives("structure.links", [1]),
    ]
}

/// In these, `_(P0,-)` is the smallest subtree that is no 1,1-node. A root above it is red.
pub fn type1_disassemblies() -> Vec<Case> {
    let paper = |forest| script(&builtin("type1-red-first"), forest, "delete-min");
    let heavy = |forest| script(&heavy_type1("type1-red-first"), forest, "delete-min");
    vec![
        // The red 1,1-node a keeps rank 1. Yellow b rises from rank 0 to 1.
        paper("r(a(_(P0,-),b(P0,-)))")
            .gives("disassembly.red", [0])
            .gives("disassembly.yellow-ord-0", [3])
            .gives("disassembly.rank-charge", [0, 3])
            .gives("disassembly.uncharged", [0])
            .never_gives("disassembly.walk-end"),
        heavy("r(a(_(P0,-),b(P0,-)))")
            .gives("disassembly.red", [11 - 8])
            .gives("disassembly.yellow-ord-0", [1 + 5 - 2]),
        heavy("r(a(P0,b(P0,-)))").gives("disassembly.red-to-yellow", [5 - 8]),
        // Red a has an ordered 0-child, and so rises by one rank.
        heavy("r(a(_(P0,-),-))").gives("disassembly.red-ord-0", [1 + 11 - 8]),
        heavy("r(a(P1,-))").gives("disassembly.red-ord-0-to-yellow", [1 + 5 - 8]),
        // Yellow a gains 4, which goes down past a green node to a leaf. The leaf's rank takes 2 of it.
        paper("r(a(_(P0,-),P1))")
            .gives("disassembly.yellow-unord-0-to-red", [4])
            .gives("disassembly.green", [2, 2])
            .gives("disassembly.walk-end", [0])
            .gives("disassembly.rank-charge", [2, 4])
            .gives("disassembly.uncharged", [2])
            .gives("red.created", [1 + 1]),
        heavy("r(a(_(P0,-),P1))")
            .gives("disassembly.yellow-unord-0-to-red", [11 - 2])
            .gives("disassembly.green", [5, 5])
            .gives("disassembly.rank-charge", [5, 5 + 2])
            .gives("disassembly.uncharged", [9 - 2]),
        // Here the walk from a ends at the red 1,1-node b, whose rank takes all of a's gain.
        heavy("r(a(P0,b(P0,c(P0,-))))")
            .gives("disassembly.yellow-unord-0", [5 - 2])
            .gives("disassembly.walk-end", [0])
            .gives("disassembly.rank-charge", [3, 4])
            .gives("disassembly.uncharged", [0]),
        // Behind the accountant's back, a's unordered child becomes a yellow node, or goes missing.
        script(
            &builtin("type1-red-first"),
            "r(a(P0,P1)) s(d(P0,-))",
            "set s ord -; set a unord d; set d parent a; delete-min",
        )
        .gives("disassembly.walk-end", [1]),
        script(&builtin("type1-red-first"), "r(a(P0,P1))", "set a unord -; delete-min")
            .gives("disassembly.uncharged", [2]),
    ]
}

pub fn type1_matches() -> Vec<Case> {
    let paper = &builtin("type1-red-first");
    let heavy = &heavy_type1("type1-red-first");
    let two_of_each = "r s(_(P0,-)) t(P0) u(_(P0,-)) v(P0)";
    vec![
        // A winner is a yellow root one rank up. A loser is green if both were yellow, and otherwise red.
        script(heavy, two_of_each, "delete-min")
            .gives("match.red-red", [1 + 5 + 8 - 11 - 11])
            .gives("match.yellow-yellow", [1 + 5 - 5 - 5])
            .gives("matches.red-yellow", [0])
            .gives("matches.red-yellow-per-rank", [0])
            .gives("red.created", [0]),
        script(heavy, two_of_each, &delete_with("match s t; match u v"))
            .gives("match.red-yellow", [1 + 5 + 8 - 11 - 5; 2])
            .gives("matches.red-yellow", [2])
            .gives("matches.red-yellow-per-rank", [2])
            .gives("red.created", [2])
            .never_gives("red.needs-a-decrease"),
        // One mixed match at rank 1 and one at rank 2.
        script(paper, "r s(_(P0,-)) t(P0) u(_(P1,-)) v(P1)", "delete-min")
            .gives("match.red-yellow", [1, 1])
            .gives("matches.red-yellow", [2])
            .gives("matches.red-yellow-per-rank", [1]),
        // The unfair match makes t a 2,0-node, which is red, and so is the root above it.
        script(&builtin("type1-fresh-first"), "r s(P1) t", &delete_with("match s t"))
            .gives("red.needs-a-decrease", [2])
            .gives("match.winner", [1]),
    ]
}

pub fn freshness() -> Vec<Case> {
    let paper = &builtin("type1-fresh-first");
    vec![
        // Two fresh roots, worth 4 each, become a stale yellow root one rank up and a green child.
        script(paper, "r(a(P0,b(P0,-)))", "delete-min")
            .gives("match.ordinary", [1 + 2 - 4 - 4])
            .gives("match.winner", [0])
            .gives("fresh.yellow-last", [0])
            .gives("fresh.positive-rank", [0])
            .gives("fresh.only-inside", [0]),
        script(&heavy_type1("type1-fresh-first"), "r(a(_(P0,-),-)) s(P0)", "delete-min")
            .gives("match.fresh-red-stale-yellow", [1 + 5 + 8 - 11 - 5])
            .never_gives("match.ordinary")
            .gives("fresh.red-left", [1])
            .never_gives("fresh.yellow-last"),
        // Fresh red against stale red is an ordinary match.
        script(paper, "r(a(_(P0,-),-)) s(_(P0,-))", "delete-min")
            .gives("match.ordinary", [1 + 2 + 4 - 4 - 6]),
        script(paper, "r(a(_(P0,-),-)) s(_(P0,-))", "delete-min").gives("fresh.red-left", [1]),
        // a and b both come off as red roots of rank 1.
        script(paper, "r(a(_(P0,-),b(_(P0,-),-)))", NO_MATCHES).gives("fresh.red-left", [2]),
        // The same with no other claim, for which the accountant might list those roots anyway.
        script(
            &support::read_once(
                "heap = 'type1-fresh-first'
                class = [{ name = 'node', weight = 0 }]
                claim = [{ id = 'fresh.red-left', at_most = 1 }]",
            ),
            "r(a(_(P0,-),b(_(P0,-),-)))",
            NO_MATCHES,
        )
        .gives("fresh.red-left", [2]),
        // Red a and yellow b, whose ordered child was a 0-child, both have rank 1 and must meet.
        script(paper, "r(a(_(P0,-),b(P0,-)))", "delete-min")
            .gives("fresh.no-red-after-yellow", [0])
            .gives("fresh.red-left", [0]),
        script(paper, "r(a(_(P0,-),b(P0,-)))", NO_MATCHES).gives("fresh.no-red-after-yellow", [1]),
        // Yellow a comes off with rank 2, and a faulty heap gives that rank to c as well.
        script(paper, "r(a(P1,c))", "begin delete-min; deleting r; set c rank 2; disassembled; end")
            .gives("fresh.yellow-last", [1]),
        script(paper, "r(a(P0,-))", "begin delete-min; deleting r; set a rank 0; disassembled; end")
            .gives("fresh.positive-rank", [1]),
        // a is left out of the root list, and so never goes stale.
        script(paper, "r(a(P0,-)) s", "begin delete-min; deleting r; disassembled; end s")
            .gives("fresh.only-inside", [1])
            .gives("structure.links", [1]),
    ]
}
