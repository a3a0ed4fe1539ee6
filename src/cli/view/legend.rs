//! An analysis's legend: the words on its nodes, and the definition and weight of each class of its potential.

use serde::Serialize;

use super::card::{Paint, label};
use super::words::{TagWord, Words};
use crate::accountant::analysis::Analysis;
use crate::accountant::potential::{Class, class_of};

/// All that a reader needs to work out a node's potential from its picture.
#[derive(Serialize)]
pub struct Legend {
    trees: &'static str,
    tags: Vec<TagWord>,
    /// How ranks and weights make up the potential.
    potential: String,
    classes: Vec<ClassRow>,
}

#[derive(Serialize)]
struct ClassRow {
    name: String,
    /// The ways in which its nodes are painted. A class need not follow the colours, so there can be several.
    paints: Vec<Paint>,
    definition: String,
    /// Exact, as in `3/2`.
    weight: String,
}

fn potential_in_words(analysis: &Analysis) -> String {
    let function = analysis.potential();
    let of_rank = match function.rank_units {
        0 if function.slack_units == function.scale => "its slack plus ".to_owned(),
        0 if function.slack_units > 0 => format!("{} times its slack plus ", function.per_slack),
        0 => String::new(),
        units if units == function.scale => "its rank plus ".to_owned(),
        _ => format!("{} times its rank plus ", function.per_rank),
    };
    let set_aside = match function.pending_units {
        0 => String::new(),
        units => format!(" Another {} is set aside for each delayed cut.", function.exact(units)),
    };
    format!("A node's potential (Φ) is {of_rank}the weight of its class.{set_aside}")
}

impl Legend {
    /// The legend of a built-in analysis or a user's. Definitions are made from the conditions in its file.
    pub fn of(analysis: &Analysis) -> Self {
        let words = Words::of(analysis.heap());
        let classes = &analysis.potential().classes;
        let shapes = Vec::from_iter(analysis.heap().shapes().into_iter().map(|(shape, _)| shape));
        let value_of = analysis.heap().vocabulary().value_of;
        let first_fit = |classes: &[Class], shape: u8| class_of(classes, |field| value_of(shape, field));

        let row = |(index, class): (usize, &Class)| {
            // A node belongs to the first class that it fits.
            let fitting = shapes.iter().filter(|&&shape| first_fit(&classes[index..=index], shape).is_some());
            let (own, taken): (Vec<u8>, Vec<u8>) =
                fitting.partition(|&&shape| first_fit(classes, shape) == Some(index));
            let conditions =
                Vec::from_iter(class.when.iter().map(|tests| words.condition(tests))).join("; or ");
            let definition = match (class.when.iter().any(Vec::is_empty), taken.is_empty()) {
                (true, true) => "any node".to_owned(),
                (true, false) => "any other node".to_owned(),
                (false, true) => conditions,
                (false, false) => format!("{conditions}, unless it is in a class above"),
            };
            let mut paints = Vec::from_iter(own.into_iter().map(|shape| words.paint(shape)));
            paints.sort();
            paints.dedup();
            ClassRow { name: label(&class.name), paints, definition, weight: class.weight.to_string() }
        };
        Self {
            trees: words.trees(),
            tags: words.tags(),
            potential: potential_in_words(analysis),
            classes: classes.iter().enumerate().map(row).collect(),
        }
    }
}
