//! Traces that any heap can run: plain numbers for names and keys, and no line that depends on a tie-break.

use foldhash::{HashMap, HashSet};

use crate::trace::model::Model;
use crate::trace::{Key, Name, Op, numbered};

/// The keys that a heap takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KeyRange {
    /// Consecutive whole numbers, near 0.
    Small,
    /// Any that fit 32 signed bits.
    Bits32,
    /// Any that fit 64 signed bits.
    Bits64,
}

impl KeyRange {
    /// The key at a place among so many. In a range of bits, a third of them lie at each end and a third in the middle.
    pub fn key(self, place: i64, keys: i64, is_unsigned: bool) -> i64 {
        let (least, greatest) = match self {
            Self::Small => return place + if is_unsigned { 1 } else { -keys / 2 },
            Self::Bits32 => (i32::MIN.into(), i32::MAX.into()),
            Self::Bits64 => (i64::MIN, i64::MAX),
        };
        let (least, middle) = if is_unsigned { (1, greatest / 2) } else { (least, 0) };
        match 3 * place / keys {
            0 => least + place,
            1 => middle + place - keys / 2,
            _ => greatest - (keys - 1 - place),
        }
    }
}

/// Keeps the legal lines that stay legal however ties are broken. When a delete-min finds a tie, any of the
/// tied items may be the one that left, so none of them is named again.
pub fn whatever_the_ties(ops: Vec<Op>) -> Vec<Op> {
    within_size(ops, usize::MAX)
}

/// Keeps the lines that [`whatever_the_ties`] does, but for each insert that would make more than so many items.
/// The trace goes on to its end, so that what it does last is still checked.
pub fn within_size(mut ops: Vec<Op>, most_items: usize) -> Vec<Op> {
    let mut model = Model::default();
    let mut in_doubt: HashSet<Name> = HashSet::default();
    // By key, the items that were given it and are not yet in doubt. Some have left, or have a lower key by now.
    let mut holders: HashMap<Key, Vec<Name>> = HashMap::default();
    ops.retain(|op| {
        let names_one_in_doubt = matches!(op, Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item } if in_doubt.contains(item));
        let has_no_room = matches!(op, Op::Insert { .. }) && model.total() >= most_items;
        if !op.is_operation() || names_one_in_doubt || has_no_room {
            return false;
        }
        let Ok(effect) = model.apply(op) else { return false };
        if let Op::Insert { item, key, .. } | Op::DecreaseKey { item, key } = op {
            holders.entry(*key).or_default().push(item.clone());
        }
        if let (Op::DeleteMin { .. }, Some(gone), Some(next)) = (op, effect.item, model.least(effect.heap))
            && model.item(gone).key == model.item(next).key
        {
            let key = model.item(gone).key;
            in_doubt.insert(model.item(gone).name.clone());
            holders.entry(key).or_default().retain(|name| {
                let Some(slot) = model.find_item(name).ok().filter(|&slot| model.item(slot).key == key) else {
                    return false;
                };
                let is_tied = model.heap_of(slot) == effect.heap;
                if is_tied {
                    in_doubt.insert(name.clone());
                }
                !is_tied
            });
        }
        true
    });
    ops
}

/// Numbers the items of a trace from 1, no number twice, and gives them whole keys of a range in the old order.
/// Unsigned keys start at 1.
pub fn with_plain_numbers(mut ops: Vec<Op>, range: KeyRange, has_unsigned_keys: bool) -> Vec<Op> {
    let mut keys = Vec::from_iter(ops.iter().filter_map(|op| match op {
        Op::Insert { key, .. } | Op::DecreaseKey { key, .. } => Some(*key),
        _ => None,
    }));
    keys.sort_unstable();
    keys.dedup();
    let mut numbers: HashMap<Name, Name> = HashMap::default();
    let mut inserted = 0u64;
    for op in &mut ops {
        if let Op::Insert { item, .. } = op {
            inserted += 1;
            numbers.insert(item.clone(), numbered(inserted));
        }
        if let Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item } = op
            && let Some(number) = numbers.get(item)
        {
            item.clone_from(number);
        }
        if let Op::Insert { key, .. } | Op::DecreaseKey { key, .. } = op {
            let place = keys.partition_point(|less| less < key);
            *key = range.key(place as i64, keys.len() as i64, has_unsigned_keys).into();
        }
    }
    ops
}
