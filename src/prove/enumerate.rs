//! Every forest of a given size, by number.
//!
//! A list of half trees is one binary tree, whose rightmost path is the root list. So there are
//! Catalan(n) lists of n items, and Catalan(n - 1) of them have a single tree.

use crate::check::forests::blueprint::Blueprint;
use crate::heap::arena::{Id, NIL};

/// The Catalan numbers that fit 64 bits.
pub const CATALAN: [u64; 36] = {
    let mut numbers = [1; 36];
    let mut n = 1;
    while n < 36 {
        numbers[n] = (numbers[n - 1] as u128 * (4 * n as u128 - 2) / (n as u128 + 1)) as u64;
        n += 1;
    }
    numbers
};

/// Adds the binary tree with this number among those of its size. It recurses fewer than 36 deep.
fn subtree(blueprint: &mut Blueprint, size: usize, mut number: u64) -> Id {
    for left in 0..size {
        // Trees are numbered by the size of the left subtree, then by that subtree, then by the right one.
        let lefts = CATALAN[left];
        let rights = CATALAN[size - 1 - left];
        if number < lefts * rights {
            let ord = subtree(blueprint, left, number / rights);
            let unord = subtree(blueprint, size - 1 - left, number % rights);
            return blueprint.node(ord, unord);
        }
        number -= lefts * rights;
    }
    NIL
}

/// The list of half trees with this number, which is below `CATALAN[size]`.
pub fn forest(size: usize, number: u64) -> Blueprint {
    let mut blueprint = Blueprint::default();
    blueprint.children.reserve_exact(size);
    blueprint.keys.reserve_exact(size);
    let mut root = subtree(&mut blueprint, size, number);
    // Cutting each link of the rightmost path leaves the half trees.
    while root != NIL {
        blueprint.roots.push(root);
        root = std::mem::replace(&mut blueprint.children[root as usize][1], NIL);
    }
    blueprint.with_keys()
}
