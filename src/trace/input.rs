//! The one place where files become lines: gzip, encodings, line ends and limits.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::gzip;
use crate::error::{Error, Result, bail, printable};

/// The longest line of a trace, a graph or an analysis file, in bytes.
pub const MAX_LINE: usize = 1 << 20;

type Bytes<'a> = Box<dyn Read + 'a>;

/// A stream of bytes, decompressed if need be, whose start can be looked at.
pub struct Input<'a> {
    /// What errors call it.
    pub name: String,
    head: Vec<u8>,
    rest: Bytes<'a>,
}

impl<'a> Input<'a> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &std::path::Path) -> Result<Self> {
        if path.as_os_str() == "-" {
            return Self::new("<stdin>", io::stdin().lock());
        }
        let name = path.to_string_lossy();
        Self::new(&name, File::open(path).map_err(|e| Error::from(e).in_file(&name))?)
    }

    /// Reads from any source.
    pub fn new(name: &str, source: impl Read + 'a) -> Result<Self> {
        let mut input = Self::start(name, Box::new(source))?;
        if !input.head.starts_with(&gzip::START) {
            return Ok(input);
        }
        // An LST header can begin like gzip, and then has a small queue count. So has gzip that starts with an
        // empty block, and only an attempt to unpack it tells the two apart.
        if input.is_binary() && input.head[10..12] == [0, 0] {
            let mut more = input.rest.by_ref().take(1 << 16);
            more.read_to_end(&mut input.head).map_err(|e| Error::from(e).in_file(name))?;
            if !gzip::starts_well(&input.head) {
                return Ok(input);
            }
        }
        Self::start(name, Box::new(gzip::unpack(name, input.into_bytes())))
    }

    fn start(name: &str, mut rest: Bytes<'a>) -> Result<Self> {
        let mut head = Vec::new();
        rest.by_ref().take(32).read_to_end(&mut head).map_err(|e| Error::from(e).in_file(name))?;
        // A tar archive is marked only in its first block. Lines of text are not held back for that.
        if head.contains(&0) || !head.contains(&b'\n') {
            rest.by_ref().take(256).read_to_end(&mut head).map_err(|e| Error::from(e).in_file(name))?;
        }
        Ok(Self { name: name.to_owned(), head, rest })
    }

    /// Whether it starts with a little-endian count below 2^32, as no text does.
    pub fn is_binary(&self) -> bool {
        self.head.len() >= 16 && self.head[4..8] == [0; 4]
    }

    /// Whether it has these bytes at a place near its start.
    pub fn has_bytes_at(&self, place: usize, bytes: &[u8]) -> bool {
        self.head.get(place..).is_some_and(|rest| rest.starts_with(bytes))
    }

    /// All of the bytes.
    pub fn into_bytes(self) -> Bytes<'a> {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    /// The whole text, which may have at most `limit` bytes, with LF for every line end.
    pub fn into_text(self, limit: usize) -> Result<String> {
        let mut text = String::new();
        self.into_lines(limit).for_each(|_, line| {
            if text.len() + line.len() > limit {
                bail!("the file is longer than the limit of {} MiB", limit >> 20);
            }
            text.extend([line, "\n"]);
            Ok(())
        })?;
        Ok(text)
    }

    /// The text, in lines of at most `max_line` bytes.
    pub fn into_lines(self, max_line: usize) -> Lines<'a> {
        let zeros = |from: usize| self.head.iter().skip(from).step_by(2).filter(|&&b| b == 0).count();
        let utf16 = match self.head[..] {
            // This is the mark of UTF-32, which is refused at its first NUL byte.
            [0xff, 0xfe, 0, 0, ..] => None,
            [0xff, 0xfe, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] => Some(UTF_16BE),
            // Without a mark, UTF-16 shows itself by a zero in every second byte of ASCII text.
            [1..=127, 0, ..] if zeros(0) == 0 && zeros(1) > self.head.len() / 4 => Some(UTF_16LE),
            [0, 1..=127, ..] if zeros(1) == 0 && zeros(0) > self.head.len() / 4 => Some(UTF_16BE),
            _ => None,
        };
        let name = self.name.clone();
        let mut bytes = self.into_bytes();
        if utf16.is_some() {
            bytes = Box::new(encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(utf16).build(bytes));
        }
        let reader = BufReader::with_capacity(1 << 16, bytes);
        Lines {
            name,
            number: 0,
            reader,
            max_line,
            line: String::new(),
            again: false,
            after_cr: false,
            is_utf16: utf16.is_some(),
            warned: false,
            ahead: VecDeque::new(),
        }
    }
}

/// Decoded lines. LF, CRLF and CR all end one; a line that is not UTF-8 is read as Windows-1252.
pub struct Lines<'a> {
    /// What errors call the file.
    pub name: String,
    /// The current line's number, from 1.
    pub number: u64,
    reader: BufReader<Bytes<'a>>,
    max_line: usize,
    line: String,
    /// Whether the next `advance` stays on the current line.
    again: bool,
    /// Whether the last line ended in a CR, so that an LF after it ends no further line.
    after_cr: bool,
    is_utf16: bool,
    /// Whether the warning about the encoding has been given.
    warned: bool,
    /// The lines after the current one that have been read already. `None` is the end of the file.
    ahead: VecDeque<Result<Option<String>>>,
}

impl Lines<'_> {
    /// Moves to the next line. Returns false at the end.
    pub fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.again) {
            return Ok(true);
        }
        self.number += 1;
        let next = self.ahead.pop_front().unwrap_or_else(|| {
            let buffer = std::mem::take(&mut self.line);
            self.read(self.number, buffer)
        });
        let Some(line) = next.map_err(|error| self.locate(error))? else { return Ok(false) };
        self.line = line;
        Ok(true)
    }

    /// Up to `count` of the lines that follow, without moving to them.
    pub fn peek(&mut self, count: usize) -> impl Iterator<Item = &str> {
        while self.ahead.len() < count && matches!(self.ahead.back(), None | Some(Ok(Some(_)))) {
            let next = self.read(self.number + 1 + self.ahead.len() as u64, String::new());
            self.ahead.push_back(next);
        }
        self.ahead.iter().map_while(|next| next.as_ref().ok()?.as_deref()).map(without_marks)
    }

    /// The current line, without a byte-order mark or an end-of-file mark.
    pub fn text(&self) -> &str {
        without_marks(&self.line)
    }

    /// Makes the next `advance` stay on the current line.
    pub fn step_back(&mut self) {
        self.again = true;
    }

    /// Places an error on the current line.
    pub fn locate(&self, error: Error) -> Error {
        error.on_line(self.number).in_file(&self.name)
    }

    /// Gives every line with its number to `take`, and places its errors.
    pub fn for_each(&mut self, mut take: impl FnMut(u64, &str) -> Result<()>) -> Result<()> {
        while self.advance()? {
            take(self.number, self.text()).map_err(|error| self.locate(error))?;
        }
        Ok(())
    }

    /// Reads the line with this number, into the memory of `buffer`.
    fn read(&mut self, number: u64, buffer: String) -> Result<Option<String>> {
        let mut bytes = buffer.into_bytes();
        bytes.clear();
        loop {
            let chunk = self.reader.fill_buf()?;
            if chunk.is_empty() {
                if bytes.is_empty() {
                    return Ok(None);
                }
                break;
            }
            // The two bytes of a CRLF can lie in different chunks, so the LF is dropped only here.
            if std::mem::take(&mut self.after_cr) && chunk[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, chunk);
            let length = end.unwrap_or(chunk.len());
            let mark = end.map(|end| chunk[end]);
            if mark == Some(0) {
                bail!(
                    "a NUL byte: the file was read as text, but is binary or not in UTF-8, UTF-16 or Windows-1252"
                );
            }
            // Checking before the copy keeps a file without line ends from filling the memory.
            if bytes.len() + length > self.max_line {
                bail!("the line is longer than the limit of {} MiB", self.max_line >> 20);
            }
            bytes.extend_from_slice(&chunk[..length]);
            self.reader.consume(length + usize::from(mark.is_some()));
            if mark.is_some() {
                self.after_cr = mark == Some(b'\r');
                break;
            }
        }
        let line = String::from_utf8(bytes).unwrap_or_else(|error| {
            self.warn_once(number, "not UTF-8; reading such lines as Windows-1252");
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        if self.is_utf16 && line.contains(char::REPLACEMENT_CHARACTER) {
            self.warn_once(
                number,
                "invalid UTF-16, or the U+FFFD that replaces it; names that differ only there are read as one",
            );
        }
        Ok(Some(line))
    }

    fn warn_once(&mut self, number: u64, warning: &str) {
        if !std::mem::replace(&mut self.warned, true) {
            tracing::warn!("{}:{number}: {warning}", printable(&self.name));
        }
    }
}

#[inline]
fn without_marks(line: &str) -> &str {
    line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
}

/// Up to `N` words of a line, padded with empty ones, and how many words it has in all.
pub fn words<const N: usize>(line: &str) -> ([&str; N], usize) {
    let mut found = [""; N];
    let mut count = 0;
    let mut add = |word| {
        if let Some(slot) = found.get_mut(count) {
            *slot = word;
        }
        count += 1;
    };
    if line.is_ascii() {
        line.split_ascii_whitespace().for_each(&mut add);
    } else {
        // Unicode does not count the zero-width space as white space, but pasted text can have it.
        line.split(|c: char| c.is_whitespace() || c == '\u{200b}')
            .filter(|w| !w.is_empty())
            .for_each(&mut add);
    }
    (found, count)
}
