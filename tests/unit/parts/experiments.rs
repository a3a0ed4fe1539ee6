//! The fit of an exponent, and the cycle that refutes unrestricted type 1.

use rpcheck::internal::check::auditor::snapshot::{Snapshot, SnapshotNode};
use rpcheck::internal::check::workloads::rank_pairing::cycle::Cycle;
use rpcheck::internal::check::workloads::rank_pairing::cycle::forest::BAND_WIDTH;
use rpcheck::internal::experiments::fit::exponent;
use rpcheck::internal::experiments::rank_pairing::formula::PassCounts;
use rpcheck::internal::experiments::rank_pairing::stubs::{run_pass, watch};
use rpcheck::internal::experiments::rank_pairing::whole_forest::without_names;

#[test]
fn lower_terms_do_not_hide_the_exponent() {
    let x = [2.0, 3.0, 5.0, 8.0, 13.0f64];
    assert_eq!(exponent(&x, &x.map(|x| x * x / 8.0 + 9.0 * x + 4.0), 1), Some(2.0));
    assert_eq!(exponent(&x, &x.map(|x| 3.0 * x.sqrt() + 7.0), 0), Some(0.5));
}

#[test]
fn forests_that_differ_in_one_link_or_one_band_differ_up_to_names() {
    let forest = |key_of_child: i32, has_child: bool| {
        let node = |item: &str, key: i32, ord: Option<&str>| SnapshotNode {
            item: item.into(),
            heap: "main".into(),
            key: key.into(),
            rank: Some(0),
            ord: ord.map(Into::into),
            unord: None,
            marked: None,
        };
        let child = key_of_child.to_string();
        let nodes = vec![node("r", 1, has_child.then_some(&child)), node(&child, key_of_child, None)];
        without_names(&Snapshot::new(nodes).unwrap())
    };
    assert_eq!(forest(2, true), forest(3, true));
    assert_ne!(forest(2, true), forest(2, false));
    assert_ne!(forest(2, true), forest(BAND_WIDTH as i32, true));
}

const CYCLE: Cycle = Cycle { levels: 3, chains: 4 };

#[test]
fn a_pass_on_stubs_has_the_counts_of_the_formula() {
    for levels in 1..=7 {
        for chains in 2..=20 {
            let cycle = Cycle { levels, chains };
            assert_eq!(run_pass(cycle), Ok(cycle.formula()), "{cycle:?}");
        }
    }
}

#[test]
fn deleting_the_root_above_a_stub_voids_the_run() {
    let run = watch(CYCLE, |adversary| adversary.heap.delete(adversary.tall[1]));
    assert_eq!(run, Err("the heap entered the stub of T(3, 1)".to_owned()));
}

#[test]
fn a_forest_with_one_node_out_of_place_is_not_the_starting_forest() {
    let run = watch(CYCLE, |adversary| adversary.heap.cut(adversary.heap.arena()[adversary.tall[4]].ord));
    assert_eq!(run, Err("the pass did not give its forest back".to_owned()));
    let swapped = watch(CYCLE, |adversary| {
        adversary.tall.swap(1, 2);
        Ok(())
    });
    assert!(swapped.is_err());
    assert_eq!(watch(CYCLE, |_| Ok(())), Ok(PassCounts::default()));
}
