//! Forests of chosen shape, which reach the cases of the proofs that random operations rarely do.

use rand::RngExt;

use super::generator::Request;
use super::moves::{Move, Player};
use crate::error::Result;
use crate::trace::Sink;

/// Builds random forests one after another, and empties each by key decreases and delete-mins.
pub fn forests(request: &Request, sink: Sink<'_>) -> Result<()> {
    let mut random = request.random();
    let mut player = Player::default();
    let mut emitted = 0;
    while emitted < request.size {
        let forests = request.heap.forests();
        forests.build(&forests.random(&mut random), &mut |op| {
            player.follow(&op);
            emitted += 1;
            sink(op)
        })?;
        // Every forest names its items alike, so the heap must be empty before the next is built.
        while player.items() > 0 {
            let decrease = Move::Decrease { item: random.random(), by: random.random_range(0..50) };
            emitted += 1;
            sink(player.play(if random.random_bool(0.5) { decrease } else { Move::DeleteMin { heap: 0 } }))?;
        }
    }
    Ok(())
}
