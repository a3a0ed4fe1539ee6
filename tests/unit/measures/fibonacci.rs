//! The measures of Fibonacci heaps. Where both take one, the accountant's values come before the auditor's.

use super::support::FibonacciFault;
use super::*;

/// One tree: a above b, c and e; c above d; e above f and g; and g above h.
macro_rules! on_eight {
    ($rest:literal) => {
        concat!(
            "insert z 0; insert a 1; insert b 2; insert c 3; insert d 4; insert e 5; insert f 6; insert g 7; insert h 8;",
            "match a b; match c d; match e f; match g h; delete-min;",
            $rest
        )
    };
}

pub fn fibonacci_heaps() -> Vec<Case> {
    let paper = &builtin("fibonacci");
    // Root 3, marked 7; with a looser bound on the marks, so that 1 is not at it.
    let heavy = &support::read_once(
        "include = ['fibonacci']
        class = [
            { name = 'root', weight = 3, when = [{ root = true }] },
            { name = 'marked', weight = 7, when = [{ marked = true }] },
            { name = 'unmarked', weight = 0 },
        ]
        claim = [{ id = 'cascade.marks-set', at_most = 2 }]",
    );
    let weighing_ranks = &support::read_once("include = ['fibonacci']\nper_rank = 5");
    let linking = |forest, moves| {
        script(paper, forest, &format!("begin delete-min; deleting r; disassembled; {moves}; end"))
    };
    vec![
        // g had rank 1 as the second child, and is left with rank 0.
        Case::new(heavy, Input::Trace(on_eight!("decrease-key h 0")))
            .gives("cascade.first-cut", [3])
            .gives("cascade.new-mark", [7])
            .gives("cascade.marks-set", [1])
            .gives("rank.of-child", [0, 0])
            .gives("decrease-key.amortized", [11])
            .never_gives("cascade.later-cut"),
        Case::new(heavy, Input::Trace(on_eight!("decrease-key f 0; decrease-key g 0")))
            .gives("cascade.first-cut", [3])
            .gives("cascade.later-cut", [-4])
            .gives("cascade.marks-set", [0])
            .gives("decrease-key.amortized", [1]),
        Case::new(paper, Input::Trace("insert z 0; insert a 1; insert b 2; delete-min"))
            .gives("rank.of-child", [-1, -1])
            .gives("match.potential", [-1])
            .gives("delete-min.amortized", [0]),
        // The loser is a root no more, and the winner's rank rises.
        Case::new(weighing_ranks, Input::Trace("insert z 0; insert a 1; insert b 2; delete-min"))
            .gives("match.potential", [-1 + 5]),
        // e was the third child, and has lost both of its own.
        Case::new(
            paper,
            Input::Faulty(FibonacciFault::NoCascade, on_eight!("decrease-key f 0; decrease-key g 0")),
        )
        .gives("rank.of-child", [1, 0])
        .gives("marks.rule", [1, 0]),
        Case::new(paper, Input::Faulty(FibonacciFault::MarksNeverSet, on_eight!("decrease-key h 0")))
            .gives("marks.rule", [1, 1]),
        Case::new(
            paper,
            Input::Faulty(
                FibonacciFault::LinksStopEarly,
                "insert z 0; insert a 1; insert b 2; insert c 3; insert d 4; delete-min",
            ),
        )
        .gives("trees.left-to-link", [1, 1]),
        // The books hear of a cut, a disassembly or a link that the nodes do not show.
        script(paper, "r(x:0)", "begin decrease-key; decreasing x; say-cut x; decreased; end")
            .gives("structure.links", [1]),
        script(paper, "r(x:0)", "begin delete-min; deleting r; set x parent x; disassembled; end x")
            .gives("structure.links", [1]),
        linking("r s t", "link s t 0; matched s t").gives("structure.links", [0]).gives("rank.rule", [0]),
        linking("r s t", "link s t 0; set s ord -; matched s t").gives("structure.links", [1]),
        linking("r s t", "link s t 0; set t parent t; matched s t").gives("structure.links", [1]),
        linking("r s t", "link s t 0; set s rank 2; matched s t").gives("rank.rule", [1]),
        linking("r s(a:0) t", "match s t 0").gives("matches.fair", [1]),
    ]
}
