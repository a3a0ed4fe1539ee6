//! Random mixes of operations.

use rand::RngExt;

use super::generator::Request;
use super::moves::{Move, Player};
use crate::check::forests::test_case::Random;
use crate::error::Result;
use crate::trace::{MAIN, Op, Sink, numbered};

/// Whether a random mix is filling its heaps or emptying them.
#[derive(Clone, Copy)]
enum Trend {
    Growing,
    Draining,
}

/// A move of any kind. Keys come from `0..keys`.
fn any_move(random: &mut Random, player: &Player, trend: Trend, keys: i32) -> Move {
    // Most moves go to `main`, so that one heap grows large enough for high ranks.
    let heap = if random.random_bool(0.6) { 0 } else { random.random() };
    let item = random.random();
    // The rolls from 40 up are shared between delete-mins and inserts.
    let first_insert_roll = match trend {
        Trend::Growing => 55,
        Trend::Draining => 80,
    };
    match random.random_range(0..100) {
        0..3 if player.heaps() < 6 => Move::MakeHeap,
        0..6 => Move::Meld { heap, other: random.random() },
        6..9 => Move::FindMin { heap },
        9..34 => Move::Decrease { item, by: random.random_range(0..=keys as u32 / 2) },
        34..40 => Move::Delete { item },
        roll if roll < first_insert_roll => Move::DeleteMin { heap },
        _ => Move::Insert { heap, key: random.random_range(0..keys) },
    }
}

/// Fills and drains the heaps by turns. Each turn draws its keys from a range of its own.
pub fn mix(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut random = request.random();
    let mut player = Player::default();
    let most = (request.size as u32 / 12).clamp(8, 20_000);
    let mut trend = Trend::Draining;
    let mut goal = 0;
    let mut keys = 1;
    for _ in 0..request.size {
        let has_reached_goal = match trend {
            Trend::Growing => player.items() >= goal,
            Trend::Draining => player.items() <= goal,
        };
        if has_reached_goal {
            match trend {
                Trend::Draining => {
                    trend = Trend::Growing;
                    goal = random.random_range(most / 4..=most) as usize;
                }
                Trend::Growing => {
                    trend = Trend::Draining;
                    goal = goal / 4 * random.random_range(0..3u8) as usize;
                }
            }
            // The narrowest range makes many ties, and the widest almost none.
            keys = [8, 1000, 1 << 30][usize::from(random.random_range(0..3u8))];
        }
        let step = any_move(&mut random, &player, trend, keys).suited_to(&request.heap);
        sink(player.play(step))?;
    }
    Ok(())
}

/// Fills a heap, matches it into large trees, and thins those by deleting items at random.
pub fn churn(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut random = request.random();
    let mut player = Player::default();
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
        sink(Op::Insert { item: numbered(item), key: random.random::<u32>().into(), heap: MAIN })?;
    }
    (0..request.size).try_for_each(|_| sink(Op::DeleteMin { heap: MAIN }))
}
