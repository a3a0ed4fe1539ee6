//! Every result rests on the reference queue, so it is held to a scan of a plain list.

use std::collections::BTreeMap;

use rpcheck::internal::AnalysisParts;

use super::support::builtin;
use rpcheck::internal::check::workloads::generator::Request;
use rpcheck::internal::experiments::generator;
use rpcheck::internal::trace::model::Model;
use rpcheck::internal::trace::{Key, Name, Op};

/// By name, each live item's heap, key and time of insertion.
type Live = BTreeMap<Name, (Name, Key, usize)>;

fn least(live: &Live, heap: &Name) -> Option<Name> {
    let members = live.iter().filter(|(_, item)| item.0 == heap);
    members.min_by_key(|(_, item)| (item.1, item.2)).map(|(name, _)| name.clone())
}

#[test]
fn the_least_item_is_the_one_that_a_scan_finds() {
    let analysis = builtin("type2");
    for family in ["random", "churn"] {
        let ops =
            generator(family, analysis.heap()).unwrap().collect(&Request::new(*analysis.heap(), 3000, 1));
        let mut model = Model::default();
        let mut live = Live::new();
        for (time, op) in ops.unwrap().into_iter().enumerate() {
            let heap = model.apply(&op).unwrap().heap;
            match &op {
                Op::Insert { item, key, heap } => _ = live.insert(item.clone(), (heap.clone(), *key, time)),
                Op::DecreaseKey { item, key } => live.get_mut(item).unwrap().1 = *key,
                Op::Delete { item } => _ = live.remove(item),
                Op::DeleteMin { heap } => _ = least(&live, heap).map(|item| live.remove(&item)),
                Op::Meld { heap, other } => {
                    live.values_mut().filter(|item| item.0 == other).for_each(|item| item.0 = heap.clone())
                }
                _ => {}
            }
            let name = model.heap_name(heap);
            assert_eq!(model.least(heap).map(|slot| model.item(slot).name.clone()), least(&live, name));
            let count = live.values().filter(|item| item.0 == name).count();
            assert_eq!((model.len_of(heap), model.members(heap).count()), (count, count));
        }
    }
}
