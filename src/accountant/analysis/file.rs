//! The syntax of one analysis file. Every error points at a line.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::builtin;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation};
use crate::accountant::claims::values;
use crate::accountant::claims::values::lookup;
use crate::accountant::potential::{Class, Test};
use crate::error::{Error, Result, bail, printable, quoted, unknown};

/// The version of the file format.
const FORMAT: i64 = 1;

/// The keys of a file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    format: Option<Spanned<i64>>,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub summary: String,
    pub heap: Option<Spanned<String>>,
    pub rule: Option<Spanned<Value>>,
    pub matches: Option<Spanned<String>>,
    #[serde(default)]
    pub include: Vec<Spanned<String>>,
    #[serde(default)]
    pub omit: Vec<Spanned<String>>,
    pub parameter: Option<Spanned<i32>>,
    pub per_rank: Option<Spanned<Value>>,
    pub per_slack: Option<Spanned<Value>>,
    pub per_pending: Option<Spanned<Value>>,
    #[serde(default)]
    pub cost: BTreeMap<String, Spanned<Value>>,
    #[serde(default)]
    pub class: Vec<ClassEntry>,
    #[serde(default)]
    pub claim: Vec<ClaimEntry>,
}

impl File {
    /// A key in it that has a meaning only for the crate's own heaps, if there is one.
    pub fn key_of_known_heaps(&self) -> Option<&'static str> {
        let keys = [
            ("include", !self.include.is_empty()),
            ("rule", self.rule.is_some()),
            ("matches", self.matches.is_some()),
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
pub(super) struct ClassEntry {
    pub name: Spanned<String>,
    weight: Spanned<Value>,
    when: Option<Vec<BTreeMap<String, Spanned<Value>>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ClaimEntry {
    pub id: Spanned<String>,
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

/// The text being read, to turn offsets into lines.
pub(super) struct FileText<'a>(pub &'a str);

impl FileText<'_> {
    pub fn line(&self, offset: usize) -> u64 {
        1 + self.0.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u64
    }

    pub fn read<T, U>(&self, field: &Spanned<T>, read: impl FnOnce(&T) -> Result<U>) -> Result<U> {
        read(field.get_ref()).map_err(|error| error.on_line(self.line(field.span().start)))
    }

    /// The keys of the file, if it is TOML of a format that is known.
    pub fn parse(&self) -> Result<File> {
        let file: File = toml::from_str(self.0).map_err(|error| self.syntax(&error))?;
        match file.format.as_ref().filter(|format| *format.get_ref() != FORMAT) {
            Some(format) => self.read(format, |format| {
                bail!("format {format} is not known to this rpcheck, which reads {FORMAT}")
            }),
            None => Ok(file),
        }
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

    pub fn class(&self, entry: &ClassEntry) -> Result<Class> {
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

    pub fn claim(&self, entry: ClaimEntry, measures: &[(&'static str, Measure)]) -> Result<Claim> {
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
