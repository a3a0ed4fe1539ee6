//! The measures that are taken of Fibonacci heaps.

use crate::accountant::claims::measure::measures;

measures! {
    CHILD_SHORTFALL = "rank.of-child", Count in Operation by Both:
        "the amount by which the rank of a node's i-th child falls short of i - 2";
    WRONG_MARKS = "marks.rule", Count in Operation by Both:
        "the number of non-roots whose mark does not fit the children lost since their link";
    LEFT_TO_LINK = "trees.left-to-link", Count in Deletion by Both:
        "the number of roots beyond the first of their rank after a delete-min";
    FIRST_CUT = "cascade.first-cut", Potential in Decrease: "the change in potential of cutting the node whose key fell";
    LATER_CUT = "cascade.later-cut", Potential in Decrease: "the change in potential of each further cut";
    NEW_MARK = "cascade.new-mark", Potential in Decrease: "the change in potential of marking a node";
    MARKS_SET = "cascade.marks-set", Count in Decrease: "the number of nodes that a key decrease marks";
    STARS_AMISS = "construction.stars", Count in Construction:
        "the number of ranks that the construction leaves without exactly one root above leaves";
}
