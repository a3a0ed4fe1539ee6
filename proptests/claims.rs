//! Every claim of every analysis, with the auditor after each operation.

use proptest::prelude::*;
use rpcheck::Analysis;
use rpcheck::internal::{Move, analyses, check_moves};

pub fn moves(most: usize) -> impl Strategy<Value = Vec<Move>> {
    let heap = || prop_oneof![3 => Just(0u8), 1 => any::<u8>()];
    let step = prop_oneof![
        1 => Just(Move::MakeHeap),
        16 => (heap(), -20..20).prop_map(|(heap, key)| Move::Insert { heap, key }),
        1 => heap().prop_map(|heap| Move::FindMin { heap }),
        5 => heap().prop_map(|heap| Move::DeleteMin { heap }),
        5 => (any::<u32>(), 0..30u32).prop_map(|(item, by)| Move::Decrease { item, by }),
        3 => any::<u32>().prop_map(|item| Move::Delete { item }),
        1 => (heap(), heap()).prop_map(|(heap, other)| Move::Meld { heap, other }),
    ];
    prop::collection::vec(step, 0..most)
}

proptest! {
    #![proptest_config(crate::config(48))]

    #[test]
    fn no_trace_breaks_a_claim_that_is_expected_to_hold(moves in moves(250)) {
        for analysis in analyses() {
            check_moves(analysis, &moves).map_err(TestCaseError::fail)?;
        }
    }
}

#[test]
fn a_false_claim_fails_the_same_check_and_is_shrunk() {
    let wrong =
        Analysis::from_toml("include = ['type2']\nclaim = [{ id = 'match.potential', at_most = -2 }]")
            .unwrap();
    let mut moves = Vec::from_iter((0..30).map(|key| Move::Insert { heap: 0, key }));
    moves.push(Move::DeleteMin { heap: 0 });
    let trace = check_moves(&wrong, &moves).unwrap_err();
    assert!(trace.contains("match.potential") && trace.lines().count() == 5, "{trace}");
}
