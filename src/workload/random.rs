//! Random mixes of operations.

use compact_str::ToCompactString;
use rand::RngExt;

use super::moves::{Move, Player};
use crate::error::Result;
use crate::family::generator::Request;
use crate::forest::test_case::Random;
use crate::trace::{MAIN, Op, Sink};

/// A move of any kind. The heaps grow while `growing`, and keys come from `0..keys`.
pub fn any_move(random: &mut Random, player: &Player, growing: bool, keys: i32) -> Move {
    let (heap, item) = (if random.random_bool(0.6) { 0 } else { random.random() }, random.random());
    match random.random_range(0..100) {
        0..3 if player.heaps() < 6 => Move::MakeHeap,
        0..6 => Move::Meld { heap, other: random.random() },
        6..9 => Move::FindMin { heap },
        9..34 => Move::Decrease { item, by: random.random_range(0..=keys as u32 / 2) },
        34..40 => Move::Delete { item },
        roll if roll < if growing { 55 } else { 80 } => Move::DeleteMin { heap },
        _ => Move::Insert { heap, key: random.random_range(0..keys) },
    }
}

/// Grows and drains by turns, between few keys and many.
pub fn mix(request: &Request, sink: Sink<'_>) -> Result<()> {
    let (mut random, mut player) = (request.random(), Player::default());
    let most = (request.size as u32 / 12).clamp(8, 20_000);
    let (mut goal, mut growing, mut keys) = (0, false, 1);
    for _ in 0..request.size {
        if if growing { player.items() >= goal } else { player.items() <= goal } {
            growing = !growing;
            goal = if growing {
                random.random_range(most / 4..=most) as usize
            } else {
                goal / 4 * random.random_range(0..3u8) as usize
            };
            keys = [8, 1000, 1 << 30][usize::from(random.random_range(0..3u8))];
        }
        let step = any_move(&mut random, &player, growing, keys).suited_to(request.heap);
        sink(player.play(step))?;
    }
    Ok(())
}

/// Fills a heap, matches it into large trees, and thins those by deleting items at random.
pub fn churn(request: &Request, sink: Sink<'_>) -> Result<()> {
    let (mut random, mut player) = (request.random(), Player::default());
    let most = (request.size / 10).clamp(16, 10_000);
    let mut thinning = false;
    for _ in 0..request.size {
        thinning = if thinning { player.items() > most / 4 } else { player.items() >= most };
        let item = random.random();
        sink(player.play(match (thinning, random.random_range(0..100)) {
            (false, 0..90) => Move::Insert { heap: 0, key: random.random_range(0..1 << 30) },
            (false, _) | (true, 0..5) => Move::DeleteMin { heap: 0 },
            (true, 5..65) => Move::Decrease { item, by: random.random_range(0..1 << 20) },
            (true, _) => Move::Delete { item },
        }))?;
    }
    Ok(())
}

/// Heapsort of random keys.
pub fn sort(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut random = request.random();
    for item in 0..request.size {
        sink(Op::Insert { item: item.to_compact_string(), key: random.random::<u32>().into(), heap: MAIN })?;
    }
    (0..request.size).try_for_each(|_| sink(Op::DeleteMin { heap: MAIN }))
}
