//! The measures that are taken of Fibonacci heaps.

use crate::claim::measure::measures;

measures! {
    after crate::claim::shared::MEASURES;

    CHILD_SHORTFALL = "rank.of-child", Count in Operation by Both:
        "for the i-th child that a node gained, i - 2 less the child's rank";
    WRONG_MARKS = "marks.rule", Count in Operation by Both:
        "non-roots whose mark does not tell the children that they have lost since their link";
    LEFT_TO_LINK = "trees.left-to-link", Count in Deletion by Both: "roots beyond the first of their rank after a delete-min";
    FIRST_CUT = "cascade.first-cut", Potential in Decrease: "the change in potential of cutting the node whose key fell";
    LATER_CUT = "cascade.later-cut", Potential in Decrease: "the change in potential of each further cut";
    NEW_MARK = "cascade.new-mark", Potential in Decrease: "the change in potential of marking a node";
    MARKS_SET = "cascade.marks-set", Count in Decrease: "the nodes that a key decrease marks";
    STARS_AMISS = "construction.stars", Count in Construction:
        "ranks that do not have exactly one tree, a root above leaves, when the construction ends";
}
