//! Measures the audit as a test suite is measured: by the share of seeded faults that it gives the right grade.
//!
//! `RPCHECK_SEEDED=COUNT,SEED,SIZE` draws so many faults, audits heaps of that size, and prints each miss.

mod fault;
mod heaps;
mod queue;

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rpcheck::harness::{Failure, Grade, Options, Queue};

use fault::{Fault, Operation, Slip, Trigger};
use heaps::{Binary, Pairing};
use queue::{Seeded, WORLD};

fn seed(fault: Option<Fault>) {
    WORLD.with_borrow_mut(|world| (world.fault, world.firings) = (fault, 0));
}

/// Whether a queue gives right results on one short random run. This shares nothing with the audit.
fn survives<Q: Queue>(without: &[Operation], size: usize, seed: u64) -> bool {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut allowed = Vec::from(Operation::ALL);
    allowed.retain(|operation| !without.contains(operation));
    let (mut queue, mut sorted) = (Q::default(), BTreeSet::<(i64, usize)>::new());
    let mut items = 0..;
    for step in 0..size + 40 {
        // The low bits of a key are its item, so that no two are equal.
        let mut insert = |queue: &mut Q, random: &mut Pcg64Mcg| {
            let item = items.next().unwrap();
            let key = random.random_range(0..1000) * 1000 + item as i64;
            queue.insert(item, key);
            (key, item)
        };
        let chosen = sorted.iter().copied().choose(&mut random);
        match (if step < size { Operation::Insert } else { *allowed.choose(&mut random).unwrap() }, chosen) {
            (Operation::FindMin, _) if queue.find_min() != sorted.first().map(|least| least.1) => {
                return false;
            }
            (Operation::DeleteMin, _) if queue.delete_min() != sorted.pop_first().map(|least| least.1) => {
                return false;
            }
            (Operation::Insert, _) => _ = sorted.insert(insert(&mut queue, &mut random)),
            (Operation::DecreaseKey, Some((key, item))) => {
                let lower = key - random.random_range(0..500) * 1000;
                sorted.remove(&(key, item));
                sorted.insert((lower, item));
                queue.decrease_key(item, lower);
            }
            (Operation::Delete, Some((key, item))) => {
                sorted.remove(&(key, item));
                queue.delete(item);
            }
            (Operation::Meld, _) => {
                let mut other = Q::default();
                sorted.insert(insert(&mut other, &mut random));
                queue.meld(other);
            }
            _ => {}
        }
    }
    sorted.into_iter().map(|(_, item)| Some(item)).chain([None]).all(|due| queue.delete_min() == due)
}

/// The grade that a fault deserves, unless it cannot show in results or in growth.
fn deserved<Q: Queue>(fault: &Fault) -> Option<Grade> {
    // What shows at a small size shows at a large one too, if the same operations are run there.
    let (size, trigger) = match fault.trigger {
        Trigger::AtSize(size) => (size.min(12), Trigger::AtSize(size.min(12))),
        other => (6, other),
    };
    seed(Some(Fault { trigger, ..fault.clone() }));
    if !(0..300).all(|seed| catch_unwind(|| survives::<Q>(&fault.without, size, seed)).unwrap_or(false)) {
        return Some(Grade::Wrong);
    }
    // Linear work at one size does not grow. A meld may take linear time, as it does in any array heap, and so it
    // can pay for one slow operation after it.
    let recurs = !matches!(fault.trigger, Trigger::AtSize(_) | Trigger::RightAfterMeld)
        && fault.operation != Operation::Meld
        && WORLD.with_borrow(|world| world.firings > 0);
    (fault.slip == Slip::LinearWork && recurs).then_some(Grade::Costly)
}

fn audit<Q: Queue>(fault: &Fault, size: usize) -> Result<u64, Failure> {
    seed(Some(fault.clone()));
    let leave_out = |options: Options, operation: &Operation| options.without(operation.name());
    fault.without.iter().fold(Options::default().size(size), leave_out).grade::<Q>(1..=3)
}

/// What the audit has made of one fault that can show.
struct Trial {
    fault: Fault,
    deserved: Grade,
    found: Result<u64, Failure>,
}

impl Trial {
    fn of<Q: Queue>(fault: Fault, size: usize) -> Option<Self> {
        Some(Self { deserved: deserved::<Q>(&fault)?, found: audit::<Q>(&fault, size), fault })
    }

    fn is_caught(&self) -> bool {
        self.found.as_ref().is_err_and(|failure| failure.grade == Some(self.deserved))
    }

    /// Whether a cost that has been caught is blamed on another operation.
    fn is_misnamed(&self) -> bool {
        let words = format!("per {}", self.fault.operation.name());
        let is_named = |failure: &Failure| failure.message.lines().any(|line| line.ends_with(&words));
        self.is_caught() && self.deserved == Grade::Costly && !self.found.as_ref().is_err_and(is_named)
    }
}

#[test]
fn nearly_every_seeded_fault_gets_its_grade() {
    let asked = std::env::var("RPCHECK_SEEDED").ok();
    let numbers = asked.as_deref().unwrap_or("50,1,1600").split(',').map(|number| number.parse().unwrap());
    let [count, seed, size] = Vec::<usize>::from_iter(numbers).try_into().unwrap();
    let mut random = Pcg64Mcg::seed_from_u64(seed as u64);
    let mut trials = Vec::new();
    for _ in 0..count {
        let mut fault = Fault::draw(&mut random, size);
        // The usual sample is too small to be timed, so there every heap counts its comparisons.
        fault.counts_comparisons |= asked.is_none();
        trials.extend(match fault.is_in_pairing_heap {
            true => Trial::of::<Seeded<Pairing>>(fault, size),
            false => Trial::of::<Seeded<Binary>>(fault, size),
        });
    }
    for trial in trials.iter().filter(|trial| !trial.is_caught() || trial.is_misnamed()) {
        let found = trial.found.as_ref().map_err(|failure| &failure.message);
        println!("{}: {:?}: {found:?}", if trial.is_caught() { "misnamed" } else { "missed" }, trial.fault);
    }
    let caught = trials.iter().filter(|trial| trial.is_caught()).count();
    println!("{caught} of the {} faults that can show got their grade", trials.len());
    assert!(2 * trials.len() > count && 100 * caught >= 99 * trials.len());
    assert!(asked.is_some() || !trials.iter().any(Trial::is_misnamed));
}

#[test]
fn both_heaps_pass_without_a_fault() {
    let size = std::env::var("RPCHECK_SEEDED")
        .map_or(1600, |asked| asked.rsplit(',').next().unwrap().parse().unwrap());
    seed(None);
    assert!((0..50).all(|seed| survives::<Seeded<Binary>>(&[], 6, seed) && survives::<Seeded<Pairing>>(&[], 6, seed)));
    let options = Options::default().size(size);
    assert_eq!(options.grade::<Seeded<Binary>>([1]).unwrap(), size as u64);
    assert_eq!(options.grade::<Seeded<Pairing>>([1]).unwrap(), size as u64);
}
