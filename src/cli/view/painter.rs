//! Figures packed as numbers, because a page has thousands. What stands at a place is kept once, as a *card*.

use serde::Serialize;
use serde_json::value::RawValue;

use super::board::Board;
use super::card::Card;
use super::figure::{Content, Figure, Spot};
use super::working::Baseline;
use crate::accountant::potential::Potential;
use crate::heap::arena::Id;
use crate::words::rounded;

/// The most nodes in one picture.
pub const ROOM: usize = 40;
/// How many numbers stand for a place. The first is its card.
const NUMBERS: usize = 6;

/// A value as JSON.
pub fn json_of(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the maps of a page have strings or numbers as keys")
}

/// The bytes that JSON takes in a page, where a `<` is written as an escape of six.
pub fn bytes_in_page(json: &str) -> usize {
    json.len() + 5 * json.matches('<').count()
}

/// A packed figure.
#[derive(Serialize)]
pub struct Picture {
    /// Each tree's heap, and the numbers of its places.
    trees: Vec<(String, Vec<usize>)>,
    hidden: usize,
}

/// The card of a node whose potential has changed.
#[derive(Serialize)]
struct ChangedCard<'a> {
    #[serde(flatten)]
    card: &'a Card,
    change: f64,
}

/// Distinct cards, which pictures give by index.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub struct Deck {
    cards: Vec<Box<RawValue>>,
    #[serde(skip)]
    index_of_card: foldhash::HashMap<String, usize>,
    /// What the cards take in a page.
    #[serde(skip)]
    pub bytes: usize,
}

impl Deck {
    /// The index of a card, which is added if it is new.
    fn index_of(&mut self, card: &str) -> usize {
        if let Some(&index) = self.index_of_card.get(card) {
            return index;
        }
        let index = self.cards.len();
        self.index_of_card.insert(card.to_owned(), index);
        self.cards.push(RawValue::from_string(card.to_owned()).expect("a card is JSON"));
        self.bytes += bytes_in_page(card) + ",".len();
        index
    }

    /// Keeps only the cards of these pictures, and gives the pictures their new indices.
    pub fn keep_for<'a>(&mut self, pictures: impl Iterator<Item = &'a mut Picture>) {
        let old = std::mem::take(self);
        for (_, numbers) in pictures.flat_map(|picture| &mut picture.trees) {
            for card in numbers.iter_mut().step_by(NUMBERS) {
                *card = self.index_of(old.cards[*card].get());
            }
        }
    }
}

/// Packs figures.
pub struct Painter<'a> {
    /// The potential function, which gives units their worth.
    pub function: &'a Potential,
    /// The cards of its pictures.
    pub deck: Deck,
}

impl Painter<'_> {
    /// The board around `focus`, with `outlined` highlighted, the first most, and on each node its change since `baseline`.
    pub fn picture(&mut self, board: &Board, baseline: &Baseline, focus: &[Id], outlined: &[Id]) -> Picture {
        let is_large = board.count() > ROOM;
        // A large forest needs some of the room for its folded subtrees.
        let room = if is_large { ROOM * 3 / 4 } else { ROOM };
        let mut figure = Figure::of(board, &[outlined, focus].concat(), outlined, room);
        let gain = |spot: &Spot| spot.node.map_or(0, |id| baseline.gain(board, id));
        if is_large {
            // It fills more than a screen, so what changed goes to the top.
            figure.trees.sort_by_key(|tree| !tree.spots.iter().any(|spot| spot.changed || gain(spot) != 0));
        }
        let mut trees = Vec::new();
        for tree in figure.trees {
            let numbers =
                tree.spots.iter().flat_map(|spot| self.pack(spot, gain(spot), outlined.first())).collect();
            trees.push((tree.heap, numbers));
        }
        Picture { trees, hidden: figure.hidden }
    }

    /// A place's card, x in hundredths, y, the place above, the edge to that, and its outline: 0 for none, 2 for
    /// the `subject` of the phase, and else 1.
    fn pack(&mut self, spot: &Spot, gain: i64, subject: Option<&Id>) -> [usize; NUMBERS] {
        let content = match &spot.content {
            Content::Node(card) if gain != 0 => {
                json_of(&ChangedCard { card, change: rounded(self.function.rough(gain)) })
            }
            content => json_of(content),
        };
        let card = self.deck.index_of(&content);
        let above = spot.above.map_or(0, |(above, _)| above);
        let edge = spot.above.map_or(0, |(_, edge)| edge as usize);
        let outline = if spot.changed { 1 + usize::from(spot.node.as_ref() == subject) } else { 0 };
        [card, (spot.x * 100.0).round() as usize, spot.y, above, edge, outline]
    }
}
