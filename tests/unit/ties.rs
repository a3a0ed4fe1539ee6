//! Reading a DIMACS trace whose producer broke ties in a way of its own.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Random;

use rpcheck::internal::trace::Op;
use rpcheck::internal::trace::formats::{ReadOptions, read};
use rpcheck::internal::trace::input::Input;
use rpcheck::internal::trace::model::Model;

/// A trace with few keys and few names, by a producer that breaks each tie at random.
fn produced(random: &mut Random) -> String {
    let mut queue: Vec<(u32, u32)> = Vec::new();
    let mut text = String::new();
    for _ in 0..60 {
        let name = random.random_range(1..7);
        let key = random.random_range(0..2);
        if random.random_range(0..5) < 2 && !queue.is_empty() {
            let least = queue.iter().map(|&(key, _)| key).min();
            let tied = Vec::from_iter((0..queue.len()).filter(|&at| Some(queue[at].0) == least));
            queue.remove(tied[random.random_range(0..tied.len())]);
            text += "dmn\n";
        } else if let Some((old, _)) = queue.iter_mut().find(|&&mut (_, other)| other == name) {
            *old = key.min(*old);
            text += &format!("dcr {old} {name}\n");
        } else {
            queue.push((key, name));
            text += &format!("ins {key} {name}\n");
        }
    }
    text
}

#[test]
fn any_way_of_breaking_ties_is_followed_and_only_least_items_leave() {
    let mut random = Random::seed_from_u64(1);
    let mut departures = 0;
    for _ in 0..2000 {
        let text = produced(&mut random);
        let mut model = Model::default();
        let mut last_line = 0;
        let input = Input::new("trace", text.as_bytes()).unwrap();
        let result = read(input, ReadOptions::default(), &mut |line, op| {
            last_line += 1;
            assert_eq!(line, last_line);
            if let Op::Delete { item } = &op {
                let least = model.least(0).unwrap();
                assert_eq!(model.item(model.find_item(item)?).key, model.item(least).key, "{text}");
                departures += 1;
            }
            model.apply(&op).map(drop)
        });
        assert!(result.is_ok() && last_line == 60, "{result:?}\n{text}");
    }
    assert!(departures > 2000);
}
