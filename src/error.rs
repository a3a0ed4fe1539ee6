//! The error of everything that reads input.

use std::{fmt, io};

/// Bad input or a failed read or write, with the file and line where they are known.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    file: Option<String>,
    line: Option<u64>,
    message: String,
    kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum ErrorKind {
    BadInput,
    /// A read or a write has failed.
    Io(io::ErrorKind),
    /// Nothing has failed: whoever takes the operations of a stream wants no more.
    Stopped,
}

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Returns an [`Error`] with a formatted message.
macro_rules! bail {
    ($($format:tt)*) => { return Err($crate::Error::new(format!($($format)*))) };
}
pub(crate) use bail;

impl Error {
    #[cold]
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { file: None, line: None, message: message.into(), kind: ErrorKind::BadInput }))
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Names the line, unless the error has its place already.
    pub(crate) fn on_line(mut self, line: u64) -> Self {
        if self.0.file.is_none() {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Adds a remark to the message of bad input. A failed read or write needs none.
    pub(crate) fn noting(mut self, remark: &str) -> Self {
        if self.0.kind == ErrorKind::BadInput {
            self.0.message.extend(["; ", remark]);
        }
        self
    }

    /// Ends a run early at the wish of whoever takes its operations.
    pub(crate) fn stop() -> Self {
        let mut stop = Self::new("the stream was stopped");
        stop.0.kind = ErrorKind::Stopped;
        stop
    }

    /// A run that was ended by [`Error::stop`] went well.
    pub(crate) fn unless_stop(result: Result<()>) -> Result<()> {
        result.or_else(|error| if error.0.kind == ErrorKind::Stopped { Ok(()) } else { Err(error) })
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.0.kind == ErrorKind::Io(io::ErrorKind::BrokenPipe)
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let mut new = Self::new(error.to_string());
        new.0.kind = ErrorKind::Io(error.kind());
        new
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.file, self.0.line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(f, "{}: ", printable(file))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&printable(&self.0.message))
    }
}

impl std::error::Error for Error {}

/// Whether a character would steer a terminal, or the direction of the text after it.
pub(crate) fn is_steering(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Users' text with its control characters spelled out.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_steering(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    out
}

/// A user's word for a message: in backticks, and cut if it is long.
pub(crate) fn quoted(word: &str) -> String {
    match word.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &word[..end]),
        None => format!("`{word}`"),
    }
}

/// The most known words that an error lists.
const MAX_LISTED: usize = 20;

/// The error for a word that is none of `known`. It names the nearest if one is near, or else all if they are few.
pub(crate) fn unknown<'a>(what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    let known = Vec::from_iter(known.into_iter().filter(|&known| known != word));
    let short: String = word.to_lowercase().chars().take(60).collect();
    let length = short.chars().count();
    let distance = |known: &str| strsim::damerau_levenshtein(known, &short);
    // A word is near if it has a slip in at most every third letter, or is cut short.
    let is_near = |known: &str| distance(known) <= length / 3 || length >= 3 && known.starts_with(&short);
    let hint = match known.iter().filter(|known| is_near(known)).min_by_key(|known| distance(known)) {
        Some(nearest) => format!("; the nearest known one is `{nearest}`"),
        None if (1..=MAX_LISTED).contains(&known.len()) => {
            format!("; the known ones are `{}`", known.join("`, `"))
        }
        None => String::new(),
    };
    Error::new(format!("unknown {what} {}{hint}", quoted(word)))
}
