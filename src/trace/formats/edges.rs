//! Edge lists: an arc on each line, perhaps under a header or under the counts of nodes and arcs.

use super::cells::{self, is_blank_row, is_error_value};
use super::graph::{Arcs, Graph};
use super::numbers::{Weight, number, weight};
use super::refusal::FORMATS;
use crate::error::{Error, Result, bail, printable, quoted};
use crate::trace::input::{Lines, words};

/// Pairs of titles for an arc's tail and head.
const ENDS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["tail", "head"],
    ["start", "end"],
    ["origin", "destination"],
    ["u", "v"],
    ["1", "2"],
    ["a", "b"],
];
/// Titles for its weight. Of several, the earliest here counts.
const WEIGHTS: [&str; 7] = ["weight", "w", "cost", "length", "distance", "dist", "value"];

/// Whether a line is a comment or an empty row.
pub fn is_skipped(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches('"');
    is_blank_row(without_comment(line)) && !is_error_value(line)
}

/// Whether a line is the comment with which SNAP or KONECT says that each edge goes both ways.
pub fn says_undirected(line: &str) -> bool {
    let Some(comment) = line.trim_start().strip_prefix(['#', '%']) else { return false };
    let ([first, second], _) = words(comment);
    let is_snaps = first.eq_ignore_ascii_case("undirected") && second.to_lowercase().starts_with("graph");
    is_snaps || (first == "sym" && line.trim_start().starts_with('%'))
}

/// Whether a line has the titles of an edge list's tail and head.
pub fn names_both_ends(line: &str) -> bool {
    Header::of(line).is_ok_and(|header| header.is_named)
}

fn without_comment(line: &str) -> &str {
    line.split(['#', '%']).next().unwrap_or(line)
}

/// What separates the cells of a line, unless white space does.
fn separator(line: &str) -> Option<char> {
    // In `1 2 0,5` and `1 2 5;` the mark separates nothing.
    let is_between_cells = |before: &str| {
        before.split_whitespace().nth(1).is_none()
            || !before.trim_start().starts_with(|c: char| c.is_ascii_digit())
    };
    [';', ',']
        .into_iter()
        .find(|&mark| line.split_once(mark).is_some_and(|(before, _)| is_between_cells(before)))
}

/// The cells of a line, without the empty ones at its end.
fn split(line: &str, separator: Option<char>) -> Result<Vec<String>> {
    let Some(separator) = separator else {
        return Ok(line.split_whitespace().map(|word| word.trim_matches('"').to_owned()).collect());
    };
    let Some(mut cells) = cells::split(line, separator) else { bail!("a quote does not close on this line") };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(cells)
}

/// The cells of a line that stands under no header.
fn fields(line: &str) -> Result<Vec<String>> {
    if let Some(at) = line.find('#').filter(|&at| is_error_value(&line[at..])) {
        bail!("{} starts with a spreadsheet's error value, where a number is needed", quoted(&line[at..]));
    }
    // A `%` that touches a number is no comment, and must not be dropped from it.
    let content = line.split('#').next().unwrap_or(line);
    let content = content.split(" %").flat_map(|part| part.split("\t%")).next().unwrap_or(content);
    split(content, separator(content))
}

fn is_number(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) && cell.parse::<f64>().is_ok()
}

/// Whether these lines are the start of an edge list.
pub fn starts(sample: &[String]) -> bool {
    // A spreadsheet's error value counts as a number here, so that the reader comes to it and names it.
    let without_error = |line: &String| match line.find('#').filter(|&at| is_error_value(&line[at..])) {
        Some(at) => {
            line[..at].to_owned()
                + "0"
                + line[at..].trim_start_matches(|c: char| !c.is_whitespace() && !",;".contains(c))
        }
        None => line.clone(),
    };
    let sample = Vec::from_iter(sample.iter().take(2).map(without_error));
    let cells = |index: usize| sample.get(index).and_then(|line| fields(line).ok()).unwrap_or_default();
    let is_arc = |cells: &[String]| match cells {
        [] => false,
        [count] => is_number(count),
        [tail, head, ..] => is_number(tail) && (is_number(head) || head.is_empty()),
    };
    let is_under_header = |header: Header| match sample.get(1).map(|line| header.row(line)) {
        Some(Ok(Some(row))) => header.is_named && is_arc(&row),
        // Rows that start with `#` are not in the sample.
        None => header.is_named,
        _ => false,
    };
    let first = cells(0);
    is_arc(&first)
        || !first.iter().any(|cell| is_number(cell)) && is_arc(&cells(1))
        || sample.first().is_some_and(|line| Header::of(line).is_ok_and(is_under_header))
}

/// Where a header puts each field.
struct Header {
    titles: Vec<String>,
    separator: Option<char>,
    tail: usize,
    head: usize,
    weight: Option<usize>,
    /// Whether the titles say which columns are the tail and the head.
    is_named: bool,
    /// Whether the reading rests on the order of the columns, or leaves out one that could be the weight.
    is_guessed: bool,
}

impl Header {
    fn of(line: &str) -> Result<Self> {
        let separator = separator(line).or(line.trim().contains('\t').then_some('\t'));
        let titles = split(if separator.is_some() { line } else { without_comment(line) }, separator)?;
        // `source_node` and `FromNodeId` say no more than `source` and `from`.
        let short = |cell: &String| {
            cells::title(cell).replace("node", "").replace("vertex", "").trim_end_matches("id").to_owned()
        };
        let names = Vec::from_iter(titles.iter().map(short));
        let column = |name: &str| names.iter().position(|title| title == name);
        let named_weight = WEIGHTS.into_iter().find_map(column);
        let named_ends = ENDS.into_iter().find_map(|[tail, head]| column(tail).zip(column(head)));
        let others = Vec::from_iter((0..titles.len()).filter(|&column| Some(column) != named_weight));
        let (tail, head) = match (named_ends, &others[..]) {
            (Some(ends), _) => ends,
            (None, &[tail, head, ..]) if titles.len() <= 3 && !titles[0].is_empty() => (tail, head),
            _ => bail!(
                "{} is no arc, and as a header it names no columns such as `from,to,weight`",
                quoted(line.trim())
            ),
        };
        let weight = named_weight.or((titles.len() == 3 && tail.max(head) == 1).then_some(2));
        let is_named = named_ends.is_some();
        let is_guessed = !is_named || named_weight.is_none() && titles.len() > 2;
        Ok(Self { titles, separator, tail, head, weight, is_named, is_guessed })
    }

    /// Whether a row has `Undirected` in a column `Type`, as Gephi writes it.
    fn calls_undirected(&self, line: &str) -> bool {
        let column = self.titles.iter().position(|title| title.eq_ignore_ascii_case("type"));
        let cell = column.and_then(|column| split(line, self.separator).ok()?.into_iter().nth(column));
        cell.is_some_and(|cell| cell.eq_ignore_ascii_case("undirected"))
    }

    /// How the columns are read, in words.
    fn reading(&self) -> String {
        let title = |column: usize| quoted(&self.titles[column]);
        let weight = self.weight.map_or_else(|| "1".to_owned(), title);
        format!("arcs are read from {} to {}, with the weight {weight}", title(self.tail), title(self.head))
    }

    /// The tail, the head and the weight in a line. Comments and repeats of the header have none.
    fn row(&self, line: &str) -> Result<Option<Vec<String>>> {
        let used = Vec::from_iter([self.tail, self.head].into_iter().chain(self.weight));
        // A `#` in a column that is ignored starts no comment.
        let whole = split(line, self.separator).ok().filter(|cells| {
            cells.len() <= self.titles.len()
                && used.iter().all(|&column| cells.get(column).is_some_and(|cell| is_number(cell)))
        });
        let cells = match whole {
            Some(cells) => cells,
            None if is_skipped(line) || split(line, self.separator)? == self.titles => return Ok(None),
            None if self.separator == Some('\t') && self.titles.len() > used.len() => {
                split(line, self.separator)?
            }
            None => fields(line)?,
        };
        if cells.len() > self.titles.len() {
            bail!("the row has {} columns, and the header only {}", cells.len(), self.titles.len());
        }
        let cell = |&column: &usize| match cells.get(column).filter(|cell| !cell.is_empty()) {
            Some(cell) => Ok(cell.clone()),
            None => bail!("the row has nothing in the column {}", quoted(&self.titles[column])),
        };
        used.iter().map(cell).collect::<Result<_>>().map(Some)
    }
}

#[derive(Default)]
struct EdgeReader {
    /// The file's name, for warnings.
    file: String,
    arcs: Arcs,
    header: Option<Header>,
    /// The counts of nodes and of arcs, as far as lines with one number have given them.
    counts: Vec<u32>,
    /// A first line of two numbers, with its place. Only later lines show whether it is an arc or the counts.
    first_pair: Option<(u64, u32, u32)>,
    /// The number of columns that the arcs have.
    width: Option<usize>,
    /// Whether each edge goes both ways.
    is_undirected: bool,
    /// The number of lines that were arcs or edges.
    listed: u64,
}

impl EdgeReader {
    fn read_line(&mut self, line: u64, text: &str) -> Result<()> {
        self.is_undirected |= self.listed == 0 && says_undirected(text);
        let cells = match &self.header {
            Some(header) => header.row(text)?,
            None if is_skipped(text) => None,
            None => Some(fields(text)?),
        };
        let Some(cells) = cells else { return Ok(()) };
        let is_before_arcs = self.width.is_none() && self.first_pair.is_none() && self.header.is_none();
        match &cells[..] {
            _ if is_before_arcs && !cells.iter().any(|cell| is_number(cell)) => {
                let header = self.header.insert(Header::of(text)?);
                if header.is_guessed {
                    let hint = "the titles `from`, `to` and `weight` choose the columns";
                    tracing::warn!("{}:{line}: {}; {hint}", self.file, printable(&header.reading()));
                }
            }
            [count] if is_before_arcs && self.counts.len() < 2 => self.counts.push(number("count", count)?),
            [one, other] if is_before_arcs && self.counts.is_empty() => {
                self.first_pair = Some((line, number("node", one)?, number("node", other)?));
            }
            _ => self
                .read_arc(&cells, self.header.as_ref().is_some_and(|header| header.calls_undirected(text)))?,
        }
        Ok(())
    }

    fn read_arc(&mut self, cells: &[String], is_undirected: bool) -> Result<()> {
        let found = cells.len();
        if self.width.is_none() && found == 2 {
            self.add_first_pair()?;
        }
        let width = *self.width.get_or_insert(found.clamp(2, 3));
        if found != width {
            let form = if width == 2 { "FROM TO" } else { "FROM TO WEIGHT" };
            bail!(
                "expected `{form}`, but found {found} column(s), as in an adjacency list or a table; {FORMATS}"
            );
        }
        let weight = cells.get(2).map_or(Ok(Weight::Whole(1)), |cell| weight(cell))?;
        self.add(number("node", &cells[0])?, number("node", &cells[1])?, weight, is_undirected)
    }

    fn add(&mut self, tail: u32, head: u32, weight: Weight, is_undirected: bool) -> Result<()> {
        self.listed += 1;
        if (is_undirected || self.is_undirected) && tail != head {
            self.arcs.add(head, tail, weight)?;
        }
        self.arcs.add(tail, head, weight)
    }

    fn add_first_pair(&mut self) -> Result<()> {
        self.first_pair.map_or(Ok(()), |(_, tail, head)| self.add(tail, head, Weight::Whole(1), false))
    }

    /// The graph, once it is checked against the counts.
    fn finish(mut self) -> Result<Graph> {
        if self.width.is_none() {
            self.add_first_pair()?;
        }
        let found = self.listed;
        let mut graph = self.arcs.into_graph();
        let Some(lowest) = graph.ends().min() else { bail!("the file has no arcs") };
        graph.source = Some(lowest);
        graph.has_gaps = true;
        if let Some((line, nodes, arcs)) = self.first_pair {
            let fits = |found: u64| graph.nodes <= nodes && u64::from(arcs) == found;
            if self.width == Some(3) && !fits(found) {
                let message = format!(
                    "this line has no weight as the others do, and it does not count their nodes and {found} \
                     arc(s); {FORMATS}"
                );
                return Err(Error::new(message).on_line(line));
            }
            if self.width == Some(2) && fits(found - 1) {
                tracing::warn!(
                    "{}:{line}: this line is read as an arc; remove it if it counts the nodes and arcs",
                    self.file
                );
            }
        }
        if let Some(nodes) = self.counts.first().filter(|&&nodes| graph.nodes > nodes) {
            bail!("node {} is beyond the {nodes} nodes that the file starts by counting", graph.nodes);
        }
        if let Some(stated) = self.counts.get(1).filter(|&&stated| u64::from(stated) != found) {
            tracing::warn!("{}: the file starts by counting {stated} arcs, but has {found}", self.file);
        }
        Ok(graph)
    }
}

/// Reads an edge list. Its arcs are directed unless the file says otherwise, as a comment that has been read
/// already may have done. Its source is its lowest node.
pub fn read(lines: &mut Lines<'_>, is_undirected: bool) -> Result<Graph> {
    let mut reader = EdgeReader { file: printable(&lines.name), is_undirected, ..EdgeReader::default() };
    lines.for_each(|line, text| reader.read_line(line, text))?;
    reader.finish()
}
