//! Reading an analysis file. Every error points at a line.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::bound::{Bound, Ratio, Term};
use super::fields::{self, lookup};
use super::potential::{Class, Condition, Potential};
use super::shape::Shape;
use super::{Claim, ClaimKind, Definition, Expected, Measure, Relation, Scope, builtin};
use crate::error::{Error, Result, bail, printable, quoted, unknown};
use crate::heap::policy::Rules;
use crate::heap::variants::Variant;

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
    per_pending: Option<Spanned<Value>>,
    #[serde(default)]
    class: Vec<ClassEntry>,
    #[serde(default)]
    claim: Vec<ClaimEntry>,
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
struct Parts {
    name: String,
    summary: String,
    heap: Option<Variant>,
    /// The heap that was in force, and had an order of matches, when a claim about that order was last made.
    ordered_like: Option<Variant>,
    per_rank: Option<Ratio>,
    per_pending: Ratio,
    classes: Vec<Class>,
    /// The line of the outermost file's last class.
    classes_line: u64,
    claims: Vec<Claim>,
}

/// The text being read, to turn offsets into lines.
struct Source<'a>(&'a str);

impl Source<'_> {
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
        let condition = |tests: &BTreeMap<String, Spanned<Value>>| {
            let mut condition = Condition::default();
            for (field, value) in tests {
                self.read(value, |value| fields::refine(&mut condition, field, value))?;
            }
            Ok(condition)
        };
        let when = match &entry.when {
            Some(alternatives) => alternatives.iter().map(condition).collect::<Result<_>>()?,
            None => vec![Condition::default()],
        };
        Ok(Class {
            name: printable(entry.name.get_ref()),
            weight: self.read(&entry.weight, fields::weight)?,
            when,
        })
    }

    fn claim(&self, entry: ClaimEntry) -> Result<Claim> {
        let name = entry.measure.as_ref().unwrap_or(&entry.id);
        let measure = self.read(name, |name| lookup("measure", name, Measure::NAMED))?;
        let relation = match (&entry.at_most, &entry.exactly, entry.arises) {
            (Some(bound), None, false) => Relation::AtMost(self.read(bound, fields::bound)?),
            (None, Some(bound), false) => Relation::Exactly(self.read(bound, fields::bound)?),
            (None, None, true) => Relation::Arises,
            _ => {
                return self.read(&entry.id, |_| {
                    bail!("a claim needs one of `at_most`, `exactly` and `arises = true`")
                });
            }
        };
        let written = entry.id.get_ref().trim();
        // Ids are compared exactly, so a measure's own name has one spelling and names no other measure.
        let id = match lookup("measure", written, Measure::NAMED) {
            Ok(own) if own == measure => measure.name().to_owned(),
            Ok(_) => {
                return self
                    .read(&entry.id, |id| bail!("the id {} is the name of another measure", quoted(id)));
            }
            Err(_) => printable(written),
        };
        let (says, paper) = (printable(&entry.says), printable(&entry.paper));
        Ok(Claim {
            kind: entry.kind.unwrap_or(ClaimKind::implied(measure.name(), &paper)),
            id,
            measure,
            relation,
            says,
            paper,
            expected: entry.expected,
            witness: entry.witness,
            by_construction: entry.by_construction,
            undecidable: None,
        })
    }
}

impl Parts {
    fn add(&mut self, text: &str) -> Result<()> {
        let source = Source(text);
        let file: File = toml::from_str(text).map_err(|error| source.syntax(&error))?;
        if let Some(format) = file.format.as_ref().filter(|format| *format.get_ref() != FORMAT) {
            return source.read(format, |format| {
                bail!("format {format} is not known to this rpcheck, which reads {FORMAT}")
            });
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
        if let Some(heap) = &file.heap {
            self.heap = Some(source.read(heap, |heap| lookup("heap", heap, &Variant::NAMED))?);
        }
        if let Some(parameter) = &file.parameter {
            let with = |&value: &i32| self.heap.and_then(|heap| heap.with_parameter(value));
            let refused = || Error::new("this heap takes no parameter, or not one of this size");
            self.heap = Some(source.read(parameter, |value| with(value).ok_or_else(refused))?);
        }
        if let Some(per_pending) = &file.per_pending {
            self.per_pending = source.read(per_pending, fields::weight)?;
        }
        if let Some(per_rank) = &file.per_rank {
            self.per_rank = Some(source.read(per_rank, fields::weight)?);
        }
        self.classes_line = source.line(file.class.last().map_or(0, |class| class.name.span().start));
        if !file.class.is_empty() {
            self.classes = file.class.iter().map(|class| source.class(class)).collect::<Result<_>>()?;
        }
        let mut own = std::collections::HashSet::new();
        for entry in file.claim {
            let place = entry.id.clone();
            let claim = source.claim(entry)?;
            if !own.insert(claim.id.clone()) {
                return source.read(&place, |id| bail!("a second claim with the id {}", quoted(id)));
            }
            if claim.measure == Measure::MatchesOrder {
                self.ordered_like = self.heap.filter(|heap| heap.orders_matches()).or(self.ordered_like);
            }
            match self.claims.iter_mut().find(|old| old.id == claim.id) {
                Some(old) => *old = claim,
                None => self.claims.push(claim),
            }
        }
        Ok(())
    }
}

/// A delete is a key decrease and then a delete-min, so its bound follows from theirs.
fn delete_claim(definition: &Definition) -> Option<Claim> {
    let part = |measure: Measure, terms: &[Term]| match definition.claim(measure.name())?.1 {
        Claim { relation: Relation::AtMost(bound), expected: Expected::Holds, .. } if bound.is_in(terms) => {
            Some(bound)
        }
        _ => None,
    };
    let decrease = part(Measure::DecreaseKeyAmortized, &[])?;
    let delete_min =
        part(Measure::DeleteMinAmortized, &[Term::LgN, Term::LogPhiN, Term::N, Term::K, Term::H])?;
    Some(Claim {
        id: Measure::DeleteAmortized.name().to_owned(),
        measure: Measure::DeleteAmortized,
        relation: Relation::AtMost(Bound::from_iter(decrease.terms().chain(delete_min.terms()))),
        says: "A delete costs no more, amortized, than a key decrease and a delete-min together.".to_owned(),
        paper: "Section 3, opening".to_owned(),
        expected: Expected::Holds,
        witness: None,
        // The sum is the paper's bound only if its parts are.
        kind: definition.claim(Measure::DecreaseKeyAmortized.name())?.1.kind,
        by_construction: false,
        undecidable: None,
    })
}

/// Why a claim cannot be checked under an analysis. Judging it all the same would compare with zeros.
fn why_undecidable(claim: &Claim, definition: &Definition) -> Option<String> {
    let measure = claim.measure.name();
    if claim.measure == Measure::MatchesOrder && !definition.ordered_like.orders_matches() {
        return Some(format!(
            "this heap has no order of matches for `{measure}` to check; include an analysis that has one, or omit the claim"
        ));
    }
    let is_in_deletion = match claim.measure.scope() {
        Scope::Deletion | Scope::Delete => true,
        Scope::Match => !definition.heap.matches_on_meld(),
        Scope::Operation | Scope::Decrease | Scope::Construction => false,
    };
    claim.bound()?.terms().find_map(|(term, _)| {
        let name = Term::NAMED[term as usize].0;
        match term {
            Term::Constant => None,
            _ if claim.measure.scope() == Scope::Construction => Some(format!(
                "`{name}` belongs to one operation, but `{measure}` is about a stage of a construction; give it a constant bound"
            )),
            Term::K | Term::H | Term::Ranks if !is_in_deletion => Some(format!(
                "`{name}` exists only in a delete-min, but `{measure}` arises outside one; bound it by `n`, its logarithms and `cost`"
            )),
            _ => None,
        }
    })
}

/// Reads the text of an analysis file.
pub fn parse(text: &str) -> Result<Definition> {
    let mut parts = Parts::default();
    // Text pasted from a web page has no-break spaces, which TOML does not take for spaces.
    parts.add(&text.trim_start_matches('\u{feff}').replace('\u{a0}', " "))?;
    let at_classes = |message: String| Error::new(message).on_line(parts.classes_line);
    let heap = parts
        .heap
        .ok_or_else(|| Error::new("the file needs a `heap`, such as heap = \"type2\"").on_line(1))?;
    let potential = Potential::new(parts.per_rank.unwrap_or(1.into()), parts.per_pending, parts.classes)
        .ok_or_else(|| {
            at_classes(format!(
                "the weights' common denominator is beyond the limit of {}",
                Potential::MAX_SCALE
            ))
        })?;
    let shapes = Shape::all_under(|ord, unord| heap.rank(ord, unord));
    if let Some(shape) = shapes.into_iter().find(|&shape| potential.class_of(shape).is_none()) {
        return Err(at_classes(format!(
            "no class covers a node with {shape}; a last class without `when` takes the rest"
        )));
    }
    if parts.claims.is_empty() {
        return Err(Error::new("the file has no claims, so there is nothing to check").on_line(1));
    }
    let ordered_like = parts.ordered_like.unwrap_or(heap);
    let Parts { name, summary, claims, .. } = parts;
    let mut definition = Definition {
        source: name.clone(),
        name,
        summary,
        heap,
        ordered_like,
        potential,
        claims,
        folder: None,
    };
    if definition.claim(Measure::DeleteAmortized.name()).is_none() {
        definition.claims.extend(delete_claim(&definition));
    }
    for index in 0..definition.claims.len() {
        definition.claims[index].undecidable = why_undecidable(&definition.claims[index], &definition);
    }
    Ok(definition)
}
