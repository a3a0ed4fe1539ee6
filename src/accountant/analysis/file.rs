//! Reading an analysis file. Every error points at a line.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::{builtin, cost_table, own_claims};
use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCHES_ORDER;
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation};
use crate::accountant::claims::values;
use crate::accountant::claims::values::lookup;
use crate::accountant::potential::{Class, Test};
use crate::accountant::prices::{Price, PriceList};
use crate::error::{Error, Result, bail, printable, quoted, unknown};
use crate::heap::variants::Heap;

/// The version of the file format.
const FORMAT: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: Option<Spanned<i64>>,
    #[serde(default)]
    name: String,
    #[serde(default)]
    summary: String,
    heap: Option<Spanned<String>>,
    #[serde(default)]
    include: Vec<Spanned<String>>,
    #[serde(default)]
    omit: Vec<Spanned<String>>,
    parameter: Option<Spanned<i32>>,
    per_rank: Option<Spanned<Value>>,
    per_slack: Option<Spanned<Value>>,
    per_pending: Option<Spanned<Value>>,
    #[serde(default)]
    cost: BTreeMap<String, Spanned<Value>>,
    #[serde(default)]
    class: Vec<ClassEntry>,
    #[serde(default)]
    claim: Vec<ClaimEntry>,
}

impl File {
    /// A key in it that has a meaning only for the crate's own heaps, if there is one.
    fn key_of_known_heaps(&self) -> Option<&'static str> {
        let keys = [
            ("include", !self.include.is_empty()),
            ("parameter", self.parameter.is_some()),
            ("per_rank", self.per_rank.is_some()),
            ("per_slack", self.per_slack.is_some()),
            ("per_pending", self.per_pending.is_some()),
            ("cost", !self.cost.is_empty()),
            ("class", !self.class.is_empty()),
        ];
        keys.into_iter().find(|&(_, is_given)| is_given).map(|(key, _)| key)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClassEntry {
    name: Spanned<String>,
    weight: Spanned<Value>,
    when: Option<Vec<BTreeMap<String, Spanned<Value>>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimEntry {
    id: Spanned<String>,
    measure: Option<Spanned<String>>,
    #[serde(default)]
    says: String,
    #[serde(default)]
    paper: String,
    at_most: Option<Spanned<Value>>,
    exactly: Option<Spanned<Value>>,
    #[serde(default)]
    arises: bool,
    #[serde(default)]
    expected: Expected,
    witness: Option<String>,
    kind: Option<ClaimKind>,
    #[serde(default)]
    by_construction: bool,
}

/// What a file and those that it includes have said so far. Later words override earlier ones.
#[derive(Default)]
pub struct Parts {
    /// The name in reports.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// The heap.
    pub heap: Option<Heap>,
    /// Whether the heap is the user's own, and none of the crate's.
    pub is_of_own_heap: bool,
    /// The heap that was in force, and had an order of matches, when a claim about that order was last made.
    pub ordered_like: Option<Heap>,
    /// The multiple of the rank.
    pub per_rank: Option<Ratio>,
    /// The multiple of the slack.
    pub per_slack: Ratio,
    /// The potential of a delayed key decrease.
    pub per_pending: Ratio,
    /// The prices that take the place of the heap's usual ones.
    pub prices: BTreeMap<Price, Ratio>,
    /// The classes.
    pub classes: Vec<Class>,
    /// The line of the outermost file's last class.
    pub classes_line: u64,
    /// The claims.
    pub claims: Vec<Claim>,
}

/// The text being read, to turn offsets into lines.
struct FileText<'a>(&'a str);

impl FileText<'_> {
    fn line(&self, offset: usize) -> u64 {
        1 + self.0.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u64
    }

    fn read<T, U>(&self, field: &Spanned<T>, read: impl FnOnce(&T) -> Result<U>) -> Result<U> {
        read(field.get_ref()).map_err(|error| error.on_line(self.line(field.span().start)))
    }

    fn syntax(&self, error: &toml::de::Error) -> Error {
        let (message, line) = (error.message().trim(), self.line(error.span().map_or(0, |span| span.start)));
        let mut words = message.split('`').skip(1).step_by(2);
        let text = self.0.lines().nth(line as usize - 1).unwrap_or_default();
        let joins_digits = |sign: u8| {
            text.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == sign && w[2].is_ascii_digit())
        };
        match words.next() {
            Some(word) if message.starts_with("unknown field") => unknown("field", word, words),
            _ if text.trim_start().starts_with("```") => {
                Error::new("this line is the fence of a Markdown code block; copy only the text inside it")
            }
            _ if message.starts_with("invalid type: string") && message.contains(", expected i") => {
                Error::new("a whole number is needed here, with no quotes around it")
            }
            _ if text.contains(['\u{201c}', '\u{201d}']) => {
                Error::new(format!("{message} (use straight quotes)"))
            }
            _ if joins_digits(b'/') => Error::new(format!("{message} (a fraction needs quotes: \"3/2\")")),
            _ if joins_digits(b',') => Error::new(format!("{message} (decimals take a point: 1.5)")),
            _ => Error::new(message),
        }
        .on_line(line)
    }

    fn class(&self, entry: &ClassEntry) -> Result<Class> {
        let fields = builtin::fields();
        let test = |(name, value): (&String, &Spanned<Value>)| {
            self.read(value, |value| {
                let Some(&(_, field)) = fields.iter().find(|(known, _)| known == name) else {
                    return Err(unknown("field", name, fields.iter().map(|&(known, _)| known)));
                };
                Ok(Test { field: field.name, allowed: (field.read)(value)? })
            })
        };
        let condition = |tests: &BTreeMap<String, Spanned<Value>>| tests.iter().map(test).collect();
        let when = match &entry.when {
            Some(alternatives) => alternatives.iter().map(condition).collect::<Result<_>>()?,
            None => vec![Vec::new()],
        };
        Ok(Class {
            name: printable(entry.name.get_ref()),
            weight: self.read(&entry.weight, values::weight)?,
            when,
        })
    }

    fn claim(&self, entry: ClaimEntry, measures: &[(&'static str, Measure)]) -> Result<Claim> {
        let name = entry.measure.as_ref().unwrap_or(&entry.id);
        let measure = self.read(name, |name| lookup("measure", name, measures))?;
        let relation = match (&entry.at_most, &entry.exactly, entry.arises) {
            (Some(bound), None, false) => Relation::AtMost(self.read(bound, values::bound)?),
            (None, Some(bound), false) => Relation::Exactly(self.read(bound, values::bound)?),
            (None, None, true) => Relation::Arises,
            _ => {
                return self.read(&entry.id, |_| {
                    bail!("a claim needs one of `at_most`, `exactly` and `arises = true`")
                });
            }
        };
        let written = entry.id.get_ref().trim();
        // Ids are compared exactly, so a measure's own name has one spelling and names no other measure.
        let named = measures.iter().find(|(name, _)| name.eq_ignore_ascii_case(written));
        let id = match named {
            Some(&(_, own)) if own == measure => measure.name.to_owned(),
            Some(_) => {
                return self
                    .read(&entry.id, |id| bail!("the id {} is the name of another measure", quoted(id)));
            }
            None => printable(written),
        };
        let (says, paper) = (printable(&entry.says), printable(&entry.paper));
        Ok(Claim {
            kind: entry.kind.unwrap_or(ClaimKind::implied(measure.name, &paper)),
            id,
            measure,
            relation,
            says,
            paper,
            expected: entry.expected,
            witness: entry.witness,
            by_construction: entry.by_construction,
            undecidable: None,
            is_users: false,
        })
    }
}

impl Parts {
    /// The prices of all operations on a heap.
    pub fn price_list(&self, heap: &Heap) -> PriceList {
        let usual = heap.usual_prices();
        Price::ALL.map(|price| self.prices.get(&price).copied().unwrap_or(usual[price as usize]))
    }

    fn add(&mut self, text: &str) -> Result<()> {
        let source = FileText(text);
        let file: File = toml::from_str(text).map_err(|error| source.syntax(&error))?;
        if let Some(format) = file.format.as_ref().filter(|format| *format.get_ref() != FORMAT) {
            return source.read(format, |format| {
                bail!("format {format} is not known to this rpcheck, which reads {FORMAT}")
            });
        }
        if let Some(heap) =
            file.heap.as_ref().filter(|heap| heap.get_ref().trim().eq_ignore_ascii_case(own_claims::OWN))
        {
            self.is_of_own_heap = true;
            if let Some(key) = file.key_of_known_heaps() {
                return source.read(heap, |_| {
                    bail!("a heap of your own reports its cost and its potential itself, so its file takes no `{key}`")
                });
            }
        }
        for name in &file.include {
            self.add(source.read(name, |name| builtin::includable(name))?)?;
        }
        for id in &file.omit {
            let index = source.read(id, |id| {
                let ids = || self.claims.iter().map(|claim| claim.id.as_str());
                ids().position(|known| known == id).ok_or_else(|| unknown("included claim", id, ids()))
            })?;
            self.claims.remove(index);
        }
        (self.name, self.summary) = (printable(&file.name), printable(&file.summary));
        if let Some(heap) = file.heap.as_ref().filter(|_| !self.is_of_own_heap) {
            self.heap = Some(source.read(heap, |heap| lookup("heap", heap, Heap::NAMED))?);
        }
        if let Some(parameter) = &file.parameter {
            let with = |&value: &i32| self.heap.and_then(|heap| heap.with_parameter(value));
            let refused = || Error::new("this heap takes no parameter, or not one of this size");
            self.heap = Some(source.read(parameter, |value| with(value).ok_or_else(refused))?);
        }
        if let Some(per_pending) = &file.per_pending {
            self.per_pending = source.read(per_pending, values::weight)?;
        }
        if let Some(per_slack) = &file.per_slack {
            self.per_slack = source.read(per_slack, values::weight)?;
        }
        if let Some(per_rank) = &file.per_rank {
            self.per_rank = Some(source.read(per_rank, values::weight)?);
        }
        for (operation, cost) in &file.cost {
            self.prices.extend(source.read(cost, |cost| cost_table::read(operation, cost))?);
        }
        if self.heap.is_some_and(|heap| self.price_list(&heap) != heap.usual_prices()) {
            // So far there are only included claims. `verify` checks these under their own analysis.
            self.claims.retain(|claim| !cost_table::is_about_usual_costs(claim));
        }
        self.classes_line = source.line(file.class.last().map_or(0, |class| class.name.span().start));
        if !file.class.is_empty() {
            self.classes = file.class.iter().map(|class| source.class(class)).collect::<Result<_>>()?;
        }
        let measures = builtin::measures();
        let mut ids = foldhash::HashSet::default();
        for entry in file.claim {
            let place = entry.id.clone();
            let claim = source.claim(entry, &measures)?;
            if !ids.insert(claim.id.clone()) {
                return source.read(&place, |id| bail!("a second claim with the id {}", quoted(id)));
            }
            if self.is_of_own_heap {
                source.read(&place, |_| own_claims::require_bound(&claim))?;
            }
            if claim.measure == MATCHES_ORDER {
                self.ordered_like =
                    self.heap.filter(|heap| heap.profile().orders_matches).or(self.ordered_like);
            }
            match self.claims.iter_mut().find(|old| old.id == claim.id) {
                Some(old) => *old = claim,
                None => self.claims.push(claim),
            }
        }
        Ok(())
    }
}

/// Reads the text of an analysis file, with all that it includes.
pub fn parse(text: &str) -> Result<Parts> {
    let mut parts = Parts::default();
    // Text pasted from a web page has no-break spaces, which TOML does not take for spaces.
    parts.add(&text.trim_start_matches('\u{feff}').replace('\u{a0}', " "))?;
    Ok(parts)
}
