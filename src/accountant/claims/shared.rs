//! The measures that mean the same for every kind of heap.

use super::measure::{Measure, measures};
use crate::heap::event::OpKind;

measures! {
    RESULTS = "results.reference", Count in Operation by Auditor:
        "the number of results and least items that differ from the reference queue's";
    HALF_ORDER = "structure.half-order", Count in Operation by Auditor:
        "the number of nodes with a key less than that of the node they lost to";
    LINKS = "structure.links", Count in Operation by Both:
        "the number of one-sided links and of lost or shared nodes";
    MIN_FIRST = "structure.min-first", Count in Operation by Inspection:
        "the number of heaps whose first root is not their least";
    FOLLOWS = "structure.follows", Count in Operation by Auditor:
        "the number of changes of structure that the operation does not explain";
    TAGS_AGREE = "tags.agree", Count in Operation by Inspection:
        "the number of tags and potentials on which accountant and auditor differ";

    POTENTIAL_EMPTY = "potential.empty", Potential in Operation: "the potential when no item is left";
    POTENTIAL_NEGATED = "potential.non-negative", Potential in Operation: "the potential, negated";
    TOTAL_COST = "total.cost", Potential in Operation:
        "the total cost so far, less the total of the bounds rounded down";
    WORK_SIMPLE = "work.simple", Count in Operation: "the work of a make-heap, insert, find-min or meld";
    WORK_DECREASE_KEY = "work.decrease-key", Count in Decrease: "the work of a key decrease";
    WORK_DELETE_MIN = "work.delete-min", Count in Deletion: "the work of a delete-min";

    RANK_RULE = "rank.rule", Count in Operation by Both: "the number of nodes that break the rank rule";
    RANK_HIGHEST = "rank.highest", Count in Deletion: "the highest rank that a delete-min deletes or leaves";
    SIZE_LEMMA = "size.lemma", Count in Operation by Auditor: "the least size for a tree's rank, less its size";
    SIZE_REACHED = "size.reached", Count in Operation by Auditor:
        "the rank, when at least 3, of a tree of exactly the least size";

    MAKE_HEAP_AMORTIZED = "make-heap.amortized", Potential in Operation by Both:
        "the cost plus change in potential of a make-heap";
    INSERT_AMORTIZED = "insert.amortized", Potential in Operation by Both:
        "the cost plus change in potential of an insert";
    FIND_MIN_AMORTIZED = "find-min.amortized", Potential in Operation by Both:
        "the cost plus change in potential of a find-min";
    MELD_AMORTIZED = "meld.amortized", Potential in Operation by Both:
        "the cost plus change in potential of a meld";
    DECREASE_KEY_AMORTIZED = "decrease-key.amortized", Potential in Decrease by Both:
        "the cost plus change in potential of a key decrease";
    DELETE_MIN_AMORTIZED = "delete-min.amortized", Potential in Deletion by Both:
        "the cost plus change in potential of a delete-min";
    DELETE_AMORTIZED = "delete.amortized", Potential in Delete by Both:
        "the cost plus change in potential of a delete";
    MAKE_HEAP_POTENTIAL = "make-heap.potential", Potential in Operation: "the change in potential of a make-heap";
    INSERT_POTENTIAL = "insert.potential", Potential in Operation: "the change in potential of an insert";
    FIND_MIN_POTENTIAL = "find-min.potential", Potential in Operation: "the change in potential of a find-min";
    MELD_POTENTIAL = "meld.potential", Potential in Operation: "the change in potential of a meld";

    ROOT_REMOVED = "delete-min.root", Potential in Deletion: "the change in potential from removing the deleted root";
    DISASSEMBLY_GROSS = "disassembly.new-roots", Potential in Deletion: "what the new roots gain together";
    DISASSEMBLY = "delete-min.disassembly", Potential in Deletion by Both:
        "the net change in potential of removing the root and making the new roots";
    MATCHES_FAIR = "matches.fair", Count in Match by Both:
        "the number of times that roots of different rank were joined";
    MATCH_CHANGE = "match.potential", Potential in Match: "the change in potential of joining two roots";
    MATCHES_UNMATCHED = "matches.unmatched", Count in Deletion by Both:
        "h less twice the number of pairs of roots joined";
    MATCHES_ORDER = "matches.order", Count in Deletion by Auditor:
        "the number of ranks whose roots were paired out of order";
    RANKS_REPEATED = "trees.distinct-ranks", Count in Match:
        "the number of roots beyond the first of their rank (after a delete-min, or always if eager)";

    AT_ROOT = "decrease-key.at-root", Potential in Decrease: "the change in potential of a key decrease at a root";
    LINEAR_STEPS = "decrease-key.linear", Count in Decrease:
        "the steps of a key decrease, when n is at least 1000 and they are at least n/2";
    WHOLE_WORK = "decrease-key.worst-case", Count in Decrease:
        "the work done by the time that a decrease-key operation returns";
    RESUMED_CUT = "decrease-key.resumed", Potential in Decrease:
        "the cost plus change in potential of a delayed cut and its steps";

    STAGE_FOREST = "construction.forest", Count in Construction:
        "the number of stages of a construction whose forest is not as it is described";
    CYCLE_SHORTFALL = "construction.cycle", Count in Construction:
        "twice the cost that is predicted for a cycle, less twice its counted cost";
}

/// The measure of an operation's amortized cost.
#[inline]
pub const fn amortized_measure(op: OpKind) -> Measure {
    match op {
        OpKind::MakeHeap => MAKE_HEAP_AMORTIZED,
        OpKind::Insert => INSERT_AMORTIZED,
        OpKind::FindMin => FIND_MIN_AMORTIZED,
        OpKind::DeleteMin => DELETE_MIN_AMORTIZED,
        OpKind::DecreaseKey => DECREASE_KEY_AMORTIZED,
        OpKind::Delete => DELETE_AMORTIZED,
        OpKind::Meld => MELD_AMORTIZED,
    }
}
