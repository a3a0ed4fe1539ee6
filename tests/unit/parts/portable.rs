//! Traces that mean the same to every correct heap.

use rpcheck::internal::audit::portable::{KeyRange, whatever_the_ties, with_plain_numbers};
use rpcheck::internal::trace::formats::text::{parse, print};

#[test]
fn items_that_a_tie_break_could_have_taken_are_not_named_again() {
    let trace = "insert a 5\ninsert b 5\ninsert c 7\ndecrease-key b 5\ndelete-min\ndelete b\ninsert a 1\ndelete c\ndelete-min";
    let kept = with_plain_numbers(whatever_the_ties(parse(trace).unwrap()), KeyRange::Small, true);
    assert_eq!(
        print(&kept),
        "insert 1 1\ninsert 2 1\ninsert 3 2\ndecrease-key 2 1\ndelete-min\ndelete 3\ndelete-min\n"
    );
}

#[test]
fn no_heap_is_told_which_matches_to_play() {
    let trace = parse("insert a 1\ninsert b 2\ninsert c 3\nmatch b c\ndelete-min").unwrap();
    assert_eq!(print(&whatever_the_ties(trace)), "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\n");
}

#[test]
fn keys_of_a_range_reach_both_its_ends() {
    let keys =
        |range: KeyRange, is_unsigned| [0, 1, 2, 3, 4, 5].map(|place| range.key(place, 6, is_unsigned));
    assert_eq!(keys(KeyRange::Bits64, false), [i64::MIN, i64::MIN + 1, -1, 0, i64::MAX - 1, i64::MAX]);
    assert_eq!(
        keys(KeyRange::Bits32, true),
        [1, 2, (1 << 30) - 2, (1 << 30) - 1, (1 << 31) - 2, (1 << 31) - 1]
    );
    assert_eq!(keys(KeyRange::Bits32, false)[0], -(1 << 31));
}

#[test]
fn signed_keys_lie_on_both_sides_of_zero() {
    let trace = parse("insert a 10\ninsert b 20\ninsert c 30\ninsert d 40").unwrap();
    assert_eq!(
        print(&with_plain_numbers(trace, KeyRange::Small, false)),
        "insert 1 -2\ninsert 2 -1\ninsert 3 0\ninsert 4 1\n"
    );
}
