//! The faults that can be seeded into a heap, and how they are drawn.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Insert,
    FindMin,
    DeleteMin,
    DecreaseKey,
    Delete,
    Meld,
}

impl Operation {
    pub const ALL: [Self; 6] =
        [Self::Insert, Self::FindMin, Self::DeleteMin, Self::DecreaseKey, Self::Delete, Self::Meld];

    pub fn name(self) -> &'static str {
        ["insert", "find-min", "delete-min", "decrease-key", "delete", "meld"][self as usize]
    }
}

/// What goes wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    ItemLost,
    ItemDoubled,
    StaleKey,
    StaleLink,
    StepSkipped,
    LinearWork,
}

/// When it goes wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    Always,
    /// The heap has exactly so many items.
    AtSize(usize),
    /// It is the item's second or third use. Each key decrease is a use, and so is the faulty operation.
    OnUse(u32),
    /// The item is the minimum, or is inserted as the new one.
    OnMinimum,
    /// It is the first such operation since a meld.
    RightAfterMeld,
    /// The heap has been melded at some time.
    EverAfterMeld,
}

/// One fault, with the heap that has it and the audit that it gets.
#[derive(Clone, Debug)]
pub struct Fault {
    pub is_in_pairing_heap: bool,
    pub counts_comparisons: bool,
    pub operation: Operation,
    pub slip: Slip,
    pub trigger: Trigger,
    /// The operations that the audit is told to leave out. The faulty one is never among them.
    pub without: Vec<Operation>,
}

/// A size below `limit`. A third are small, a third lie beside a power of 2, where arrays grow and counters
/// overflow, and a third are any, with an even spread of their logarithms.
fn draw_size(random: &mut Pcg64Mcg, limit: usize) -> usize {
    match random.random_range(0..3) {
        0 => random.random_range(1..=32),
        1 => (1 << random.random_range(5..=(limit - 2).ilog2())) + random.random_range(0..3) - 1,
        _ => (limit as f64).powf(random.random()) as usize,
    }
}

impl Fault {
    /// A random fault for an audit of heaps with up to `size` items.
    pub fn draw(random: &mut Pcg64Mcg, size: usize) -> Self {
        use {Operation::*, Slip::*};
        let operation = *Operation::ALL.choose(random).unwrap();
        let trigger = match random.random_range(0..5) {
            0 => Trigger::Always,
            1 => Trigger::AtSize(draw_size(random, size)),
            2 => Trigger::OnUse(random.random_range(2..=3)),
            3 => Trigger::OnMinimum,
            _ => *[Trigger::RightAfterMeld, Trigger::EverAfterMeld].choose(random).unwrap(),
        };
        let mut without = vec![FindMin, DecreaseKey, Delete, Meld];
        without.retain(|&other| other != operation && random.random_bool(0.3));
        Self {
            is_in_pairing_heap: random.random(),
            counts_comparisons: random.random(),
            operation,
            slip: *[ItemLost, ItemDoubled, StaleKey, StaleLink, StepSkipped, LinearWork]
                .choose(random)
                .unwrap(),
            trigger,
            without,
        }
    }
}
