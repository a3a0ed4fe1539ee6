//! The measures that are taken of every heap of half trees.

use crate::accountant::claims::measure::measures;

measures! {
    RANK_LEAF = "rank.leaf", Count in Operation by Auditor: "the number of leaves whose rank is not 0";
    OFF_PATH = "disassembly.off-path", Count in Deletion by Auditor:
        "the number of nodes off the path whose potential a disassembly changes";
    MATCHES_MAXIMAL = "matches.maximal", Count in Deletion by Both:
        "the number of possible pairs of equal rank that played no match";
    MATCHES_ONE_PASS = "matches.one-pass", Count in Deletion by Both:
        "the number of matches beyond the possible pairs and of winners that play again";
    COMPARISONS = "tournament.comparisons", Count in Operation:
        "the comparisons of an insert or a meld, in a heap that plays matches there";
    ONE_CUT = "decrease-key.one-cut", Count in Decrease by Both:
        "the number of changes of structure in a key decrease other than its one cut";
    CUT_GAIN = "decrease-key.cut", Potential in Decrease: "the change in potential of the cut, before any step";
    STEPS = "decrease-key.steps", Count in Decrease: "the rank-decrease steps of a key decrease";
    SHRINKING = "decrease-key.shrinking", Count in Decrease: "a rank decrease, less the one before it on the path";
    OTHERS_GAIN = "decrease-key.others-gain", Count in Decrease by Auditor:
        "the number of nodes that gain potential and are neither x nor its ancestors";
}
