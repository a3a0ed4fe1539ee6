//! Traces that any heap can run: plain numbers for names and keys, and no line that depends on a tie-break.

use std::collections::{BTreeSet, HashMap, HashSet};

use compact_str::ToCompactString;

use crate::trace::model::Model;
use crate::trace::{Name, Op};

/// Keeps the legal lines that stay legal however ties are broken. When a delete-min finds a tie, any of the
/// tied items may be the one that left, so none of them is named again.
pub fn whatever_the_ties(ops: &[Op]) -> Vec<Op> {
    let mut model = Model::default();
    let mut in_doubt: HashSet<Name> = HashSet::new();
    let mut kept = Vec::new();
    for op in ops {
        match op {
            Op::Match { .. } | Op::Tie { .. } => continue,
            Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item }
                if in_doubt.contains(item) =>
            {
                continue;
            }
            Op::DeleteMin { heap } => {
                let Ok(heap) = model.find_heap(heap) else { continue };
                let least = model.least(heap).map(|slot| model.item(slot).key);
                let members = model.members(heap).map(|slot| model.item(slot));
                let tied = Vec::from_iter(members.filter(|item| Some(item.key) == least));
                if tied.len() > 1 {
                    in_doubt.extend(tied.iter().map(|item| item.name.clone()));
                }
            }
            _ => {}
        }
        if model.apply(op).is_ok() {
            kept.push(op.clone());
        }
    }
    kept
}

/// The same trace with its items numbered from 1, no number twice, and with consecutive whole keys in the same
/// order. Those start at 1 if they are to be unsigned, and otherwise lie on both sides of 0.
pub fn with_plain_numbers(mut ops: Vec<Op>, has_unsigned_keys: bool) -> Vec<Op> {
    let keys = ops.iter().filter_map(|op| match op {
        Op::Insert { key, .. } | Op::DecreaseKey { key, .. } => Some(*key),
        _ => None,
    });
    let keys = Vec::from_iter(BTreeSet::from_iter(keys));
    let least = if has_unsigned_keys { 1 } else { -(keys.len() as i64) / 2 };
    let mut numbers: HashMap<Name, Name> = HashMap::new();
    let mut inserted = 0u64;
    for op in &mut ops {
        if let Op::Insert { item, .. } = op {
            inserted += 1;
            numbers.insert(item.clone(), inserted.to_compact_string());
        }
        if let Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item } = op
            && let Some(number) = numbers.get(item)
        {
            item.clone_from(number);
        }
        if let Op::Insert { key, .. } | Op::DecreaseKey { key, .. } = op {
            *key = (least + keys.partition_point(|less| less < key) as i64).into();
        }
    }
    ops
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::formats::text::{parse, print};

    #[test]
    fn items_that_a_tie_break_could_have_taken_are_not_named_again() {
        let trace = "insert a 5\ninsert b 5\ninsert c 7\ndecrease-key b 5\ndelete-min\ndelete b\ninsert a 1\ndelete c\ndelete-min";
        let kept = with_plain_numbers(whatever_the_ties(&parse(trace).unwrap()), true);
        assert_eq!(
            print(&kept),
            "insert 1 1\ninsert 2 1\ninsert 3 2\ndecrease-key 2 1\ndelete-min\ndelete 3\ndelete-min\n"
        );
    }

    #[test]
    fn no_heap_is_told_which_matches_to_play() {
        let trace = parse("insert a 1\ninsert b 2\ninsert c 3\nmatch b c\ndelete-min").unwrap();
        assert_eq!(print(&whatever_the_ties(&trace)), "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\n");
    }

    #[test]
    fn signed_keys_lie_on_both_sides_of_zero() {
        let trace = parse("insert a 10\ninsert b 20\ninsert c 30\ninsert d 40").unwrap();
        assert_eq!(
            print(&with_plain_numbers(trace, false)),
            "insert 1 -2\ninsert 2 -1\ninsert 3 0\ninsert 4 1\n"
        );
    }
}
