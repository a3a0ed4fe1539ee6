//! The construction against capped steps, on heaps with other rank rules and other ways to pick their pairs.

use std::cell::RefCell;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use rpcheck::internal::check::forests::sandbox::Sandbox;
use rpcheck::internal::check::forests::test_case::Random;
use rpcheck::internal::experiments::simpler::capped_any_order::build_stock;
use rpcheck::internal::experiments::simpler::capped_ranks::collapse;
use rpcheck::internal::heap::arena::{Id, NIL, Rank};
use rpcheck::internal::heap::event::Listen;
use rpcheck::internal::heap::forest::Forest;
use rpcheck::internal::heap::pass::Pass;
use rpcheck::internal::heap::policy::{Rules, Type1RedFirst};
use rpcheck::internal::heap::variants::chosen_pairs::play_one_pass;
use rpcheck::internal::heap::variants::rule::RankRule;

#[derive(Clone, Debug)]
enum Pairing {
    RedFirst,
    /// The greatest keys pair off first, so a climber is left out whenever that is legal.
    Hostile,
    Shuffled(Box<RefCell<Random>>),
}

#[derive(Clone, Debug)]
struct Capped {
    steps: Rank,
    rule: RankRule,
    pairing: Pairing,
}

impl Rules for Capped {
    type Pending = ();

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        let (before, mut trees) = (pass.lists, Vec::new());
        while pass.has_waiting() {
            trees.push(pass.lists.waiting);
            pass.lists.waiting = pass.forest.arena[pass.lists.waiting].unord;
        }
        pass.lists = before;
        let arena = &pass.forest.arena;
        match &self.pairing {
            Pairing::RedFirst => return Type1RedFirst.play(pass),
            Pairing::Hostile => trees.sort_by_key(|&tree| std::cmp::Reverse(arena.key(tree))),
            Pairing::Shuffled(random) => trees.shuffle(&mut *random.borrow_mut()),
        }
        trees.sort_by_key(|&tree| arena[tree].rank);
        let of_one_rank = trees.chunk_by(|&one, &other| arena[one].rank == arena[other].rank);
        let pairs = of_one_rank.flat_map(|trees| trees.chunks_exact(2)).map(|pair| [pair[0], pair[1]]);
        pass.forest.chosen_pairs = pairs.collect();
        play_one_pass(pass);
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        let mut next = forest.cut(node);
        for _ in 0..self.steps {
            if next != NIL {
                next = forest.step(next, |ord, unord| self.rule.rank(ord, unord));
            }
        }
        if next != NIL && forest.arena[next].parent == NIL {
            forest.make_root(next);
        }
    }
}

#[test]
fn no_way_to_pick_the_pairs_keeps_capped_ranks_low() {
    let shuffled = Pairing::Shuffled(Box::new(RefCell::new(Random::seed_from_u64(1))));
    for pairing in [Pairing::RedFirst, Pairing::Hostile, shuffled] {
        for rule in [RankRule::TYPE1, RankRule::TYPE2] {
            for (steps, highest) in [(1, 7), (2, 6)] {
                let rules = Capped { steps, rule, pairing: pairing.clone() };
                let case = format!("{rules:?}");
                let mut discard = |_| Ok(());
                let mut heap = Sandbox::new(rules, &mut discard);
                build_stock(&mut heap, steps, highest).unwrap();

                // A tree holds only its climbers, and no spare leaf is left.
                let stock = Vec::from_iter((0..=highest).flat_map(|rank| vec![rank; 4 << steps]));
                let items: usize = stock.iter().map(|&rank| 1 << rank.min(steps + 1)).sum();
                assert_eq!((heap.ranks(), heap.len()), (stock, items), "{case}");

                let goal = highest + steps + 2;
                collapse(&mut heap, steps + 2, goal).unwrap();
                assert_eq!(heap.ranks(), Vec::from_iter(0..=goal), "{case}");
            }
        }
    }
}
