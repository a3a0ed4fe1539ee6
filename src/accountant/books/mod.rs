//! Each heap's books, and the accountant's table of heaps.

pub mod fibonacci;
pub mod half_trees;
pub mod interface;

use super::account::Account;
use super::node_tags::{Labels, NodeTags};
use super::potential::Potential;
use super::shape;
use super::steps::{Bookkeeping, binomial, one_tree, rank_pairing, simpler, tournament};
use super::vocabulary::Vocabulary;
use crate::heap::arena::{Arena, Id};
use crate::heap::event::Event;
use crate::heap::variants::Heap;
use fibonacci::FibonacciBooks;
use half_trees::HalfTreeBooks;
use interface::Books;

/// The books that a heap needs.
enum BooksNeeded {
    HalfTrees(Bookkeeping),
    Fibonacci,
}

impl Heap {
    fn books_needed(&self) -> BooksNeeded {
        match *self {
            Self::RankPairing(heap) => BooksNeeded::HalfTrees(rank_pairing::bookkeeping(heap.rule)),
            Self::OneTree => BooksNeeded::HalfTrees(one_tree::BOOKKEEPING),
            Self::Tournament(heap) => BooksNeeded::HalfTrees(tournament::bookkeeping(heap)),
            Self::Binomial(_) => BooksNeeded::HalfTrees(binomial::BOOKKEEPING),
            Self::Simpler(heap) => BooksNeeded::HalfTrees(simpler::bookkeeping(heap)),
            Self::Fibonacci(_) => BooksNeeded::Fibonacci,
        }
    }

    /// Empty books for it.
    pub fn open_books(&self, account: &Account) -> AnyBooks {
        match self.books_needed() {
            BooksNeeded::HalfTrees(keeping) => {
                AnyBooks::HalfTrees(HalfTreeBooks::new(keeping, self.profile(), account))
            }
            BooksNeeded::Fibonacci => AnyBooks::Fibonacci(FibonacciBooks::default()),
        }
    }

    /// Which tags its analysis uses.
    pub fn labels(&self) -> Labels {
        match self.books_needed() {
            BooksNeeded::HalfTrees(keeping) => keeping.labels,
            BooksNeeded::Fibonacci => Labels::Marks,
        }
    }

    /// What its analysis files can speak of.
    pub fn vocabulary(&self) -> Vocabulary {
        match self.books_needed() {
            BooksNeeded::HalfTrees(keeping) if *self == Self::OneTree => {
                shape::one_tree_vocabulary(keeping.measures)
            }
            BooksNeeded::HalfTrees(keeping) => shape::vocabulary(keeping.measures),
            BooksNeeded::Fibonacci => fibonacci::shape::VOCABULARY,
        }
    }

    /// Every shape that one of its nodes can have, each with the condition that picks it out in a file.
    pub fn shapes(&self) -> Vec<(u8, String)> {
        match self.books_needed() {
            BooksNeeded::HalfTrees(_) if *self == Self::OneTree => one_tree::described_shapes(),
            BooksNeeded::HalfTrees(keeping) => {
                shape::described_shapes(|ord, unord| keeping.ranking.rank(ord, unord))
            }
            BooksNeeded::Fibonacci => fibonacci::shape::described_shapes(),
        }
    }
}

/// The books of any heap. They lie on the hot path, so they are reached through an enum.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "an accountant has only one, and reads it at every event")]
pub enum AnyBooks {
    /// The books of a heap of half trees.
    HalfTrees(HalfTreeBooks),
    /// The books of a Fibonacci heap.
    Fibonacci(FibonacciBooks),
}

impl Books for AnyBooks {
    // Inlined where the event is known, this leaves one call to the code for that event.
    #[inline(always)]
    fn listen<K, V>(&mut self, event: Event, arena: &Arena<K, V>, account: &mut Account) {
        match self {
            Self::HalfTrees(books) => books.listen(event, arena, account),
            Self::Fibonacci(books) => books.listen(event, arena, account),
        }
    }

    fn adopt<K, V>(&mut self, node: Id, arena: &Arena<K, V>, account: &mut Account) {
        match self {
            Self::HalfTrees(books) => books.adopt(node, arena, account),
            Self::Fibonacci(books) => books.adopt(node, arena, account),
        }
    }

    fn copy_tags(&mut self, other: &Self) {
        match (self, other) {
            (Self::HalfTrees(books), Self::HalfTrees(other)) => books.copy_tags(other),
            (Self::Fibonacci(books), Self::Fibonacci(other)) => books.copy_tags(other),
            (books, other) => books.clone_from(other),
        }
    }

    fn tags(&self, node: Id, function: &Potential) -> NodeTags {
        match self {
            Self::HalfTrees(books) => books.tags(node, function),
            Self::Fibonacci(books) => books.tags(node, function),
        }
    }
}
