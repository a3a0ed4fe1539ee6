//! The left sides of claims: everything that is measured while a heap runs.

macro_rules! measures {
    ($($unit:ident $variant:ident $name:literal $what:literal,)*) => {
        /// A number that arises whenever some case does. Where a claim is a plain statement, its
        /// measure counts the exceptions.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Measure {
            $(#[doc = $what] $variant,)*
        }

        impl Measure {
            /// Every measure, with its name in files.
            pub const NAMED: &[(&str, Self)] = &[$(($name, Self::$variant),)*];

            /// What it measures.
            pub fn what(self) -> &'static str {
                [$($what,)*][self as usize]
            }

            /// Whether it is reported in units of potential, and not as a count.
            pub fn is_in_units(self) -> bool {
                [$(measures!(@$unit),)*][self as usize]
            }
        }
    };
    (@units) => { true };
    (@count) => { false };
}

/// The part of an operation in which a measure arises. It decides which terms a bound on it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A whole operation of any kind.
    Operation,
    /// A key decrease, or that half of a delete.
    Decrease,
    /// A delete-min, or that half of a delete.
    Deletion,
    /// A match. Some heaps also play matches in an insert or a meld.
    Match,
    /// A whole delete.
    Delete,
    /// A stage of a construction, which is no operation.
    Construction,
}

impl Measure {
    /// The part of an operation in which it arises.
    pub fn scope(self) -> Scope {
        use Measure::*;
        match (self, self.name().split('.').next()) {
            (DeleteAmortized, _) => Scope::Delete,
            (WorkDecreaseKey, _) | (_, Some("decrease-key")) => Scope::Decrease,
            (MatchesFair | UnfairGain | FairGain | RanksRepeated, _) | (_, Some("match")) => Scope::Match,
            (WorkDeleteMin | RankHighest | Unfair | Unbalanced | FairWins | UnfairSurplus, _)
            | (_, Some("delete-min" | "disassembly" | "matches" | "fresh")) => Scope::Deletion,
            (_, Some("construction")) => Scope::Construction,
            _ => Scope::Operation,
        }
    }

    /// Its name in files.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// Whether only the auditor or the reference queue measures it, so that it takes a whole trace.
    pub fn needs_replay(self) -> bool {
        use Measure::*;
        let of_structure = matches!(
            self,
            Results | HalfOrder | MinFirst | Follows | TagsAgree | RankLeaf | SizeLemma | SizeReached
        );
        of_structure || matches!(self, OffPath | MatchesOrder | OthersGain | OneTree | RoundTrip | Imperfect)
    }
}

measures! {
    count Results "results.reference" "results, and least items, that differ from the reference queue's",
    count HalfOrder "structure.half-order" "nodes with a key less than that of the node they lost to",
    count Links "structure.links" "links that do not agree in both directions, and nodes lost or shared",
    count MinFirst "structure.min-first" "heaps whose first root is not their least",
    count Follows "structure.follows" "changes of structure that the operation does not explain",
    count TagsAgree "tags.agree" "tags and potentials on which accountant and auditor differ",
    units PotentialEmpty "potential.empty" "the potential when no item is left",
    units PotentialNegated "potential.non-negative" "the potential, negated",
    units TotalCost "total.cost" "the total cost so far, less the total of the bounds rounded down",
    count WorkSimple "work.simple" "the work of a make-heap, insert, find-min or meld",
    count WorkDecreaseKey "work.decrease-key" "the work of a key decrease",
    count WorkDeleteMin "work.delete-min" "the work of a delete-min",
    count RankRule "rank.rule" "nodes that break the rank rule",
    count RankLeaf "rank.leaf" "leaves whose rank is not 0",
    count RankHighest "rank.highest" "the highest rank that a delete-min deletes or leaves",
    count SizeLemma "size.lemma" "the least size for a half tree's rank, less its size",
    count SizeReached "size.reached" "the rank, when at least 3, of a half tree of exactly the least size",

    units MakeHeapAmortized "make-heap.amortized" "cost plus change in potential of a make-heap",
    units InsertAmortized "insert.amortized" "cost plus change in potential of an insert",
    units FindMinAmortized "find-min.amortized" "cost plus change in potential of a find-min",
    units MeldAmortized "meld.amortized" "cost plus change in potential of a meld",
    units DecreaseKeyAmortized "decrease-key.amortized" "cost plus change in potential of a key decrease",
    units DeleteMinAmortized "delete-min.amortized" "cost plus change in potential of a delete-min",
    units DeleteAmortized "delete.amortized" "cost plus change in potential of a delete",
    units MakeHeapPotential "make-heap.potential" "the change in potential of a make-heap",
    units InsertPotential "insert.potential" "the change in potential of an insert",
    units FindMinPotential "find-min.potential" "the change in potential of a find-min",
    units MeldPotential "meld.potential" "the change in potential of a meld",

    units RootRemoved "delete-min.root" "the change in potential from removing the deleted root",
    units Disassembly "delete-min.disassembly" "the net change in potential of a disassembly",
    units DisassemblyGross "disassembly.new-roots" "what the new roots gain together",
    count OffPath "disassembly.off-path" "nodes off the path whose potential a disassembly changes",
    units Diff0Gain "disassembly.diff-0" "the gain of a new root whose unordered child had difference 0",
    count Diff0Good "disassembly.diff-0-was-bad" "such new roots that were good",
    units Diff1Gain "disassembly.diff-1" "the gain of a new root whose unordered child had difference 1",
    units Diff2Gain "disassembly.diff-2" "the gain of a new root whose unordered child had difference 2 or more",
    units RedToRed "disassembly.red" "the gain of a red node, its ordered child no 0-child, as a red root",
    units RedToYellow "disassembly.red-to-yellow" "the same, as a yellow root",
    units RedZeroToRed "disassembly.red-ord-0" "the gain of a red node, its ordered child a 0-child, as a red root",
    units RedZeroToYellow "disassembly.red-ord-0-to-yellow" "the same, as a yellow root",
    units YellowOrdZero "disassembly.yellow-ord-0" "the gain of a yellow node whose ordered child was a 0-child",
    units GreenToRoot "disassembly.green" "the gain of a green node as a root",
    units YellowUnordZeroToRed "disassembly.yellow-unord-0-to-red" "the gain of a yellow node, its unordered child a 0-child, as a red root",
    units YellowUnordZeroToYellow "disassembly.yellow-unord-0" "the same, as a yellow root",
    count WalkEnd "disassembly.walk-end" "walks down from such a node that end at neither a red 1,1-node nor a leaf",
    units RankCharge "disassembly.rank-charge" "the charge to one rank",
    units Uncharged "disassembly.uncharged" "the gain that is charged to no rank",

    count MatchesFair "matches.fair" "matches between roots of different rank",
    count MatchesMaximal "matches.maximal" "possible pairs of equal rank, less the matches",
    count MatchesOnePass "matches.one-pass" "matches beyond the possible pairs, and winners that play again",
    count MatchesUnmatched "matches.unmatched" "h, less twice the matches",
    count MatchesOrder "matches.order" "ranks whose pairs break the order of matches",
    units MatchChange "match.potential" "the change in potential of a match",
    units MatchRedRed "match.red-red" "the same, between two red roots",
    units MatchYellowYellow "match.yellow-yellow" "the same, between two yellow roots",
    units MatchRedYellow "match.red-yellow" "the same, between a red and a yellow root",
    count MixedPerRank "matches.red-yellow-per-rank" "the most red-yellow matches at one rank, 2 standing for more",
    count MixedInAll "matches.red-yellow" "the red-yellow matches of a delete-min",
    count MatchWinner "match.winner" "winners that are not stale yellow roots",
    units MatchOrdinary "match.ordinary" "the change in potential of any match but fresh red against stale yellow",
    units MatchFreshRedStaleYellow "match.fresh-red-stale-yellow" "the change in potential of such a match",
    count FreshRankZero "fresh.positive-rank" "fresh roots of rank 0",
    count FreshAfter "fresh.only-inside" "fresh nodes after an operation",
    count FreshRedLeft "fresh.red-left" "the most fresh red roots of one rank that meet no fresh root, 2 standing for more",
    count FreshLast "fresh.yellow-last" "fresh roots that come off after a yellow node of their rank whose ordered child was a 0-child",
    count FreshRedAfterYellow "fresh.no-red-after-yellow" "ranks with such a yellow node and a fresh red root left",
    count BadCreated "bad.created" "nodes that an operation with no cut turns bad",
    count RedCreated "red.created" "nodes that an operation with no cut turns red",
    count RedBeforeCut "red.needs-a-decrease" "the same, while there has been no cut at all",

    units AtRoot "decrease-key.at-root" "the change in potential of a key decrease at a root",
    count OneCut "decrease-key.one-cut" "changes of structure in a key decrease other than its one cut",
    count Shrinking "decrease-key.shrinking" "a rank decrease, less the one before it on the path",
    count Steps "decrease-key.steps" "the rank-decrease steps of a key decrease",
    units CutGain "decrease-key.cut" "the change in potential of the cut, before any step",
    count TurnsBad "decrease-key.turns-bad" "for a node above the old parent that turns bad, its fall in rank less its ordered child's",
    count BadIsLast "decrease-key.bad-is-last" "steps after such a node, when its ordered child fell by 1",
    count YellowIsLast "decrease-key.yellow-is-last" "steps after one at a yellow node",
    count GreenToRed "decrease-key.green-to-red" "green nodes that a key decrease turns red",
    count YellowToRed "decrease-key.yellow-to-red" "yellow nodes that a key decrease turns red",
    count OthersGain "decrease-key.others-gain" "nodes that gain potential and are neither x nor its ancestors",
    count ZeroChildSteps "decrease-key.zero-child-steps" "the steps, when x's unordered child is a 0-child",
    units ZeroChildGain "decrease-key.zero-child-gain" "x's gain in that case",
    units NodeGain "decrease-key.node-gain" "x's gain in the other case",
    count NodeTurnsRed "decrease-key.node-turns-red" "1 if x turns red in the other case",
    units AncestorGain "decrease-key.ancestor-gain" "the gain of an ancestor that turns red",
    count AncestorIsLast "decrease-key.ancestor-is-last" "steps after an ancestor that turns red",
    units StepGain "decrease-key.step-pays" "the change in a node's potential from a step that is not the last",
    count NewRedRoots "decrease-key.new-red-roots" "how many of x and the old root become red roots",
    count LinearSteps "decrease-key.linear" "the steps of a key decrease, when n is at least 1000 and they are at least n/2",
    count WholeWork "decrease-key.worst-case" "the work done by the time that a decrease-key operation returns",
    units ResumedCut "decrease-key.resumed" "cost plus change in potential of a delayed cut and its steps",
    count RootsTurnRed "decrease-key.roots-turn-red" "how many of x and the old root turn red as roots",

    count Comparisons "tournament.comparisons" "the comparisons of an insert or a meld",
    count Unfair "tournament.unfair" "the unfair matches of a delete-min",
    count Unbalanced "tournament.balanced" "unfair matches of a delete-min while a fair one was possible",
    count FairWins "tournament.fair-wins" "the matches that the deleted winner had won, less the unfair ones",
    count UnfairSurplus "tournament.unfair-wins" "the unfair matches that it had won, less all that it had won",
    units UnfairGain "tournament.unfair-match" "the change in potential of an unfair match",
    units FairGain "tournament.fair-match" "the change in potential of a fair match",
    count OneTree "tournament.one-tree" "half trees beyond the first in a heap",
    count RoundTrip "tournament.representations" "half trees that some representation does not give back",
    count Imperfect "trees.perfect" "non-roots that are not 1,1-nodes",
    count RanksRepeated "trees.distinct-ranks" "roots beyond the first of their rank after a delete-min, or any operation of an eager queue",

    count StageForest "construction.forest" "stages of a construction whose forest is not as the paper describes it",
    count StageSize "construction.tree-size" "a half tree's items at the end of a construction, less the limit",
    count StageTrees "construction.tree-count" "the half trees at the end of a construction, less n / 2^(d+1) rounded down",
    count StageSpare "construction.spare-trees" "the same, less d + 1",
    count CycleShortfall "construction.cycle" "twice the cost that the paper predicts for a cycle, less twice its counted cost",
}
