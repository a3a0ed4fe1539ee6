//! Aligned text, coloured where the terminal allows it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};

static COLOR: AtomicBool = AtomicBool::new(false);

/// Says whether text may have colour. Until this is called it has none.
pub fn allow_color(allowed: bool) {
    COLOR.store(allowed, Ordering::Relaxed);
}

fn styled(style: Style, text: &str) -> String {
    if COLOR.load(Ordering::Relaxed) { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

/// A heading.
pub fn bold(text: &str) -> String {
    styled(Style::new().bold(), text)
}

/// Text in one colour.
pub fn tinted(color: AnsiColor, text: &str) -> String {
    styled(color.on_default(), text)
}

/// Rows of cells under a header.
pub struct Table(Vec<Vec<String>>);

impl Table {
    /// A table with only its header.
    pub fn new<T: AsRef<str>>(header: impl IntoIterator<Item = T>) -> Self {
        Self(vec![header.into_iter().map(|title| bold(title.as_ref())).collect()])
    }

    /// Adds a column, with a cell for each row so far.
    pub fn column(&mut self, title: &str, cells: impl IntoIterator<Item = String>) {
        self.0.iter_mut().zip([bold(title)].into_iter().chain(cells)).for_each(|(row, cell)| row.push(cell));
    }

    /// Adds a row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0.push(cells.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |cell: &str| anstream::adapter::strip_str(cell).map(|text| text.chars().count()).sum();
        f.write_str(&crate::words::aligned(&self.0, width))
    }
}
