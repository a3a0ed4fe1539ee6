//! Operations of constant cost, and the heaps of Sections 2 and 4.

use super::{Case, Input, builtin, heavy_type2, script};
use crate::support;

pub fn simple_operations() -> Vec<Case> {
    let type2 = &builtin("type2");
    vec![
        // The new root is worth 5. Its work is a comparison and the two visits of a splice.
        script(&heavy_type2(), "a", "insert")
            .gives("insert.potential", [5])
            .gives("insert.amortized", [6])
            .gives("work.simple", [3])
            .gives("potential.non-negative", [-10])
            .never_gives("potential.empty")
            .never_gives("tournament.comparisons")
            // The cost is 1 and the bound 3, and the 5 of the planted root are granted.
            .gives("total.cost", [-7]),
        // The bound of a delete-min at n = 2 is 3/2 log_phi 2 = 2.16; 1/2 - 2.16 - 4 rounds up to -5.5.
        script(type2, "a b", "delete-min").gives("total.cost", [-5.5]),
        // Without a bound on each operation there is no total.
        script(&builtin("bounded-differences"), "a", "insert").never_gives("total.cost"),
        // Each of these faulty operations costs 1 and makes a root, which is worth 2.
        script(type2, "a", "begin make-heap; new x; end")
            .gives("make-heap.potential", [2])
            .gives("make-heap.amortized", [3]),
        script(type2, "a", "begin find-min; new x; end")
            .gives("find-min.potential", [2])
            .gives("find-min.amortized", [3]),
        script(type2, "a", "begin meld; new x; end")
            .gives("meld.potential", [2])
            .gives("meld.amortized", [3]),
        script(type2, "a", "begin meld; visit; visit; compare; compare; compare; end")
            .gives("work.simple", [5]),
        // A cut that is put off and then forgotten leaves its 6 units behind.
        script(&builtin("type2-delayed"), "a", "begin decrease-key; defer; end; delete-min")
            .gives("potential.empty", [6]),
        // An eager queue must match these three roots of rank 0.
        script(&builtin("binomial-eager"), "a b c(P0)", "begin insert; new x; end")
            .gives("trees.distinct-ranks", [2]),
    ]
}

pub fn tournaments() -> Vec<Case> {
    let paper = &builtin("tournament");
    let heavy = &support::read_once(
        "include = ['tournament']
        class = [
            { name = 'root', weight = 2, when = [{ root = true }] },
            { name = 'lost a fair match', weight = 0, when = [{ ord_diff = 1, unord_diff = 1 }] },
            { name = 'lost an unfair match', weight = 7 },
        ]",
    );
    vec![
        // The loser goes from 2 to 0 in a fair match, and to 7 in an unfair one.
        script(heavy, "a", "insert").gives("tournament.fair-match", [-2]),
        script(heavy, "a(P0)", "insert").gives("tournament.unfair-match", [5]),
        // One comparison and one unfair match.
        script(paper, "a(P0)", "insert").gives("insert.amortized", [2]).never_gives("tournament.balanced"),
        script(paper, "a", "begin insert; new x; compare; compare; match x a; end")
            .gives("tournament.comparisons", [2]),
        // Ranks 2, 1 and 0 come off, so both matches are unfair, and neither could be fair.
        script(paper, "r(P2)", "delete-min")
            .gives("tournament.unfair", [2])
            .gives("tournament.balanced", [0, 0])
            .gives("delete-min.amortized", [4]),
        // r beat a unfairly and two others fairly. Ranks 0, 1 and 0 come off and play two fair matches.
        script(paper, "r(a(-,P1))", "delete-min")
            .gives("tournament.fair-wins", [2])
            .gives("tournament.unfair-wins", [-2])
            .gives("tournament.unfair", [0])
            .gives("delete-min.amortized", [1]),
        // a and c could have met fairly. After that only ranks 1 and 0 are left.
        script(
            paper,
            "r(a(-,b(P0,c)))",
            "begin delete-min; deleting r; disassembled; match b a; match b c; end",
        )
        .gives("tournament.balanced", [1, 0]),
    ]
}

pub fn one_tree() -> Vec<Case> {
    let paper = &builtin("type2-one-tree");
    let step = |before, after| Case::new(paper, Input::Step { before, op: "delete-min", after });
    // Deleting r frees a, b and c, of ranks 0, 1 and 2.
    let three_ranks = "r=0(a:-1=1(-,b:-1=2(d:0=4,c:-1=3(e:1=5(f:0=6,g:0=7),-))))";
    vec![
        // The unfair losers a and b free 1 each, and the 1,2-node c frees 2.
        script(paper, "z(c:1(-,d:0(-,a:-1(-,b:-1))))", "delete-min").gives("one-tree.released", [-2, -1, -1]),
        // The leaf x is the child of a 1,1-node, which keeps its rank.
        script(paper, "r(a:1(x:0,b:0))", "decrease-key x").gives("one-tree.spoiled", [1]),
        step(three_ranks, "a=1(b:-1=2(d:0=4,c:-1=3(e:1=5(f:0=6,g:0=7),-)))")
            .gives("one-tree.lowest-first", [0])
            .gives("structure.follows", [0]),
        // b has met c before it met a.
        step(three_ranks, "a=1(b:-1=2(d:0=4(-,c:-1=3(e:1=5(f:0=6,g:0=7),-)),-))")
            .gives("one-tree.lowest-first", [1])
            .gives("structure.follows", [0]),
        // b and c have one rank, and have not met.
        step("r=0(a:-1=1(d:0=4,b:-1=2(-,c:-1=3)))", "a=1(d:0=4(-,b:-1=2(-,c:-1=3)))")
            .gives("one-tree.lowest-first", [1]),
        // The match of two roots of rank 0 is fair, so its loser has rank 0.
        step("r=0(a:-1=1(-,b:-1=2))", "a=1(b:-1=2)").gives("structure.follows", [1]),
    ]
}

pub fn constructions() -> Vec<Case> {
    vec![
        // With d = 1, half trees of ranks 0 to 3 keep 1, 2, 4 and 4 items, against a limit of 4.
        Case::new(&builtin("local-ranks"), Input::Construction(3))
            .gives("construction.tree-size", [-3, -2, 0, 0])
            // Four half trees, less 11 / 4 rounded down.
            .gives("construction.tree-count", [2])
            .gives("construction.spare-trees", [0])
            // The paper counts the delete-min's 4/2, and the insert costs 1 more.
            .gives("construction.cycle", [-2]),
        // A heap that is not fooled ends with other forests.
        Case::new(&builtin("type1-unrestricted"), Input::Aimed { victim: "type1-unrestricted" })
            .gives("construction.forest", [0; 3]),
        Case::new(&builtin("type1-unrestricted"), Input::Aimed { victim: "type1-red-first" })
            .gives("construction.forest", [1; 3]),
        Case::new(&builtin("type1-capped-1"), Input::Aimed { victim: "type1-capped-1" })
            .gives("construction.capped-ranks", [0]),
        Case::new(&builtin("type1-capped-1"), Input::Aimed { victim: "type2-multipass" })
            .gives("construction.capped-ranks", [8]),
        Case::new(&builtin("fibonacci-no-cascade"), Input::Aimed { victim: "fibonacci-no-cascade" })
            .gives("construction.stars", [0]),
        Case::new(&builtin("fibonacci-no-cascade"), Input::Aimed { victim: "fibonacci" })
            .gives("construction.stars", [32]),
    ]
}
