//! Strategies for [`proptest`](mod@proptest), which draw the moves of a case.

use proptest::collection::vec;
use proptest::prelude::*;

use super::Move;

/// One move. Keys are often tied, and most moves go to the first heap, so that it grows.
///
/// A move shrinks toward a find-min, which changes nothing, and its numbers toward 0.
pub fn any_move() -> impl Strategy<Value = Move> {
    let heap = || prop_oneof![3 => Just(0u8), 1 => any::<u8>()];
    let fall = prop_oneof![0..30u32, 0..10_000u32];
    prop_oneof![
        1 => heap().prop_map(|heap| Move::FindMin { heap }),
        12 => (heap(), -20..20).prop_map(|(heap, key)| Move::Insert { heap, key }),
        6 => heap().prop_map(|heap| Move::DeleteMin { heap }),
        6 => (any::<u32>(), fall).prop_map(|(item, by)| Move::Decrease { item, by }),
        3 => any::<u32>().prop_map(|item| Move::Delete { item }),
        1 => Just(Move::MakeHeap),
        1 => (heap(), heap()).prop_map(|(heap, other)| Move::Meld { heap, other }),
    ]
}

/// Fewer than `most` moves, or none if that is 0. Every part of such a list is a legal case too, so it shrinks by
/// dropping moves.
pub fn moves(most: usize) -> BoxedStrategy<Vec<Move>> {
    vec(any_move(), 0..most.max(1)).boxed()
}
