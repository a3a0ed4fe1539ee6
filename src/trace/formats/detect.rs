//! Telling the text formats apart.
//!
//! [`detect`] reads past comments and empty lines until one line settles the format. The formats write their comments
//! differently, so a comment that was passed can turn out to be an error.

use super::cells::is_blank_row;
use super::format::Format;
use super::sheet::Columns;
use super::{dimacs5, edges, matrix, refusal, text};
use crate::error::{Error, Result, quoted};
use crate::trace::input::{Lines, words};

/// How many further lines are looked at when the first does not show the format.
const SAMPLE: usize = 40;

/// What the start of a file says about it.
pub struct Detected {
    /// Its format.
    pub format: Format,
    /// Whether a comment calls it an undirected graph.
    pub is_undirected: bool,
}

/// What was seen in the lines that did not settle the format.
#[derive(Default)]
struct Preamble {
    /// Whether there was a `com` line, which is a comment in a DIMACS-5 trace.
    has_com_line: bool,
    /// The first line that starts with `c`, which is a comment in a `.gr` file, as the error that it is in others.
    c_comment: Option<Error>,
    /// The first line that starts with `%`, which is a comment in an edge list or a matrix, as the error that it is
    /// in other files.
    percent_comment: Option<Error>,
}

/// The current line and some that follow it, without comments and empty rows.
fn sample(lines: &mut Lines<'_>) -> Vec<String> {
    let first = lines.text().to_owned();
    let following = lines.peek(SAMPLE).filter(|line| !edges::is_skipped(line)).map(str::to_owned);
    [first].into_iter().chain(following).collect()
}

/// Whether these lines are rows such as `Cork,Oslo,4`, the first of which only looks like a comment.
fn is_named_edge_list(sample: &[String]) -> bool {
    let is_comment = |line: &String| line.trim_start().starts_with(['c', 'C']);
    !sample.iter().all(is_comment) && refusal::has_named_arcs(sample)
}

/// The format of a file whose current line starts with no word of a DIMACS format.
fn detect_unmarked(lines: &mut Lines<'_>) -> Result<Format> {
    if text::is_trace_line(lines.text()) {
        return Ok(Format::Trace);
    }
    let sample = sample(lines);
    // The reader of traces says best what is wrong with a line above a trace.
    if sample.iter().any(|line| text::is_trace_line(line)) {
        return Ok(Format::Trace);
    }
    if edges::starts(&sample) && !sample[0].contains('\u{1b}') {
        return Ok(Format::Edges);
    }
    let has_named_nodes = sample.len() > 1 && edges::names_both_ends(&sample[0]);
    Err(lines.locate(if has_named_nodes { refusal::of_named_nodes() } else { refusal::explain(&sample) }))
}

impl Preamble {
    /// Whether the current line may be the titles of an edge list. `a b weight` and `city1,city2` start as lines of a
    /// `.gr` file do, but no DIMACS comment comes above titles.
    fn may_be_at_titles(&self) -> bool {
        self.c_comment.is_none() && !self.has_com_line
    }

    /// Returns the format that the current line settles, or `None` if it is a comment or is empty.
    fn take_line(&mut self, lines: &mut Lines<'_>) -> Result<Option<Format>> {
        let line = lines.text();
        let ([first, second], word_count) = words(line);
        let word = first.to_ascii_lowercase();
        if matrix::is_banner(line) {
            return Ok(Some(Format::Mtx));
        }
        if word == "com" {
            self.has_com_line = true;
            return Ok(None);
        }
        if Columns::of(line).is_some() && !self.has_com_line {
            return Ok(Some(Format::Trace));
        }
        if word.starts_with('%') {
            let stray = Error::new("a comment starts with `#`, not with `%`");
            self.percent_comment.get_or_insert_with(|| lines.locate(stray));
            return Ok(None);
        }
        // Only some formats have empty rows, but every format starts below them.
        if word.is_empty() || word.starts_with('#') || is_blank_row(line) {
            return Ok(None);
        }
        if dimacs5::COMMANDS.contains(&word.as_str()) {
            return Ok(Some(Format::Dimacs5));
        }
        let has_names_for_numbers = word_count <= 3 && second.starts_with(char::is_alphabetic);
        if word == "a" && has_names_for_numbers && self.may_be_at_titles() {
            return detect_unmarked(lines).map(Some);
        }
        if ["p", "a", "n", "t"].contains(&word.as_str()) {
            return Ok(Some(Format::Gr));
        }
        if word.starts_with('c') {
            let first = first.to_owned();
            return self.take_c_line(&first, lines);
        }
        if self.has_com_line { Ok(Some(Format::Dimacs5)) } else { detect_unmarked(lines).map(Some) }
    }

    /// Takes a line whose first word starts with `c`. It is the start of an edge list, or else a `.gr` comment.
    fn take_c_line(&mut self, word: &str, lines: &mut Lines<'_>) -> Result<Option<Format>> {
        let sample = if self.may_be_at_titles() { sample(lines) } else { Vec::new() };
        if !word.eq_ignore_ascii_case("c") && edges::starts(&sample) {
            return Ok(Some(Format::Edges));
        }
        if is_named_edge_list(&sample) {
            return Err(lines.locate(refusal::explain(&sample)));
        }
        let advice = "only a graph has such comments; start a title or a note with `#`";
        let stray = Error::new(format!("{}: {advice}", quoted(word)));
        self.c_comment.get_or_insert_with(|| lines.locate(stray));
        Ok(None)
    }

    /// The format of a file that has nothing but comments.
    fn format_of_comments(&self) -> Format {
        if self.c_comment.is_some() && !self.has_com_line {
            Format::Gr
        } else if self.percent_comment.is_some() {
            Format::Trace
        } else {
            Format::Dimacs5
        }
    }

    /// The first comment of a kind that this format does not have.
    fn stray_comment(self, format: Format) -> Option<Error> {
        match format {
            Format::Gr => self.percent_comment,
            Format::Edges | Format::Mtx => self.c_comment,
            _ => self.c_comment.or(self.percent_comment),
        }
    }
}

/// Finds the format of a text file, and leaves `lines` just before the line that settled it.
pub fn detect(lines: &mut Lines<'_>) -> Result<Detected> {
    let mut preamble = Preamble::default();
    let mut is_undirected = false;
    let format = loop {
        if !lines.advance().map_err(|error| error.noting("it is no LST binary trace"))? {
            break preamble.format_of_comments();
        }
        is_undirected |= edges::says_undirected(lines.text());
        if let Some(format) = preamble.take_line(lines)? {
            // The input may be a pipe, so the reader of the format gets this line again without a rewind.
            lines.step_back();
            break format;
        }
    };
    match preamble.stray_comment(format) {
        Some(error) => Err(format.assumed(error)),
        None => Ok(Detected { format, is_undirected }),
    }
}
