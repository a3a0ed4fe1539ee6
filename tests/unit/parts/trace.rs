//! Keys, the recorder and gzip input.

use std::io::Read;

use rpcheck::internal::model_of;
use rpcheck::internal::trace::Key;
use rpcheck::internal::trace::gzip::LimitedReader;
use rpcheck::{HeapPool, Recorder, Type2};

#[test]
fn keys_sort_by_exact_value_and_print_back() {
    let rising = "-inf -1e300 -9223372036854775808 -9223372036854775807 -2.5 0 0.001 9007199254740992 \
                  9007199254740993 18446744073709551614 18446744073709551615 1.8446744073709552e19 1e300 inf";
    let keys: Vec<Key> = rising.split(' ').map(|word| word.parse().unwrap()).collect();
    assert!(keys.windows(2).all(|pair| pair[0] < pair[1] && pair[0].then(9) < pair[1].then(0)));
    assert!(keys.iter().map(Key::to_string).eq(rising.split(' ')));
    assert_eq!("-0.0".parse::<Key>().unwrap(), Key::from(0));
}

#[test]
fn a_bad_key_says_why() {
    let cases = [("NaN", "NaN,"), ("1e999", "finite"), ("1,5", "ambiguous"), ("1__0", "not a number")];
    for (word, cause) in cases.into_iter().chain([("18446744073709551616", "64 bits")]) {
        assert!(word.parse::<Key>().unwrap_err().to_string().contains(cause), "{word}");
    }
}

#[test]
fn a_recorder_forgets_removed_heaps() {
    let mut pool = HeapPool::with_observer(Type2, Recorder::new(std::io::sink()));
    for key in 0..1000 {
        let heap = pool.make_heap();
        pool.push(heap, key, ()).unwrap();
        pool.remove_heap(heap).unwrap();
    }
    let recorder = pool.into_observer();
    assert_eq!((model_of(&recorder).heap_count(), model_of(&recorder).total()), (1, 0));
    recorder.finish().unwrap();
}

#[test]
fn expansion_beyond_the_limit_is_refused() {
    let read = |left| LimitedReader { inner: &[0u8; 100][..], left }.read_to_end(&mut Vec::new());
    assert_eq!(read(100).unwrap(), 100);
    assert!(read(99).unwrap_err().to_string().contains("limit"));
}
