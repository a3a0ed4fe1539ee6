//! What is said of a text file that is in none of the formats.

use super::loose;
use super::spelling::op_kind;
use crate::error::{Error, quoted};

/// The formats that are read, with a line of each.
pub const FORMATS: &str = "the formats that are read are a text trace (`insert a 5`), CSV (`op,item,key`), an edge \
    list (`1 2 0.5`), Matrix Market (`%%MatrixMarket matrix coordinate real general`), a DIMACS .gr graph \
    (`a 1 2 5`), a DIMACS-5 trace (`ins 5 1`) and an LST binary trace";

const NAMED_NODES: &str = "an edge list whose nodes have names, where numbers are needed";

fn not_read(likeness: &str) -> Error {
    Error::new(format!("this looks like {likeness}, which is not read"))
}

/// The error for a table whose header is that of an edge list, but whose nodes are no numbers.
pub fn of_named_nodes() -> Error {
    not_read(NAMED_NODES).noting(FORMATS)
}

fn tokens(line: &str) -> Vec<&str> {
    line.split(|c: char| c.is_whitespace() || ",;:\"".contains(c)).filter(|token| !token.is_empty()).collect()
}

fn is_number(token: &str) -> bool {
    token.parse::<f64>().is_ok()
}

/// Whether every line has two names and a number.
pub fn has_named_arcs(sample: &[String]) -> bool {
    let is_named_arc = |line: &String| match tokens(line)[..] {
        [_, head, weight] => !is_number(head) && is_number(weight) && loose::parse(line).is_none(),
        _ => false,
    };
    sample.iter().all(is_named_arc)
}

/// What a file with these first lines seems to be.
fn likeness(sample: &[String]) -> Option<&'static str> {
    let first = sample[0].trim().to_lowercase();
    let rows = Vec::from_iter(sample.iter().map(|line| tokens(line)));
    let starts_with_number = |row: &Vec<&str>| row.first().is_some_and(|token| is_number(token));
    let starts_with_letter = |row: &Vec<&str>| row.first().is_some_and(|token| token.len() == 1);
    let is_numeric = |row: &Vec<&str>| row.iter().all(|token| is_number(token));
    let first_word = first.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    Some(match first_word {
        _ if first.starts_with('<') => "XML, such as GraphML",
        _ if first.starts_with("*vertices") || first.starts_with("*network") => "a Pajek network",
        "graph" | "digraph" | "strict" => "a graph in DOT or GML",
        _ if rows.len() < 2 => return None,
        _ if rows.iter().all(starts_with_number) && rows.iter().all(is_numeric) => "an adjacency list",
        _ if rows.iter().all(starts_with_number) => "a numbered list or an adjacency list",
        _ if has_named_arcs(sample) || has_named_arcs(&sample[1..]) => NAMED_NODES,
        _ if rows.len() > 2 && rows[2..].iter().all(is_numeric) => "an edge list or a table under a title",
        _ if rows.iter().all(starts_with_letter) => "a log with a letter for each operation",
        _ if first.contains([',', ';', '\t']) => "a table whose header lacks `op`, `item` or `key`",
        _ => return None,
    })
}

/// The error for a file that starts with these lines, of which there is at least one.
pub fn explain(sample: &[String]) -> Error {
    let first = sample[0].trim();
    let error = match (loose::cause(first), likeness(sample)) {
        (Some(cause), _) => Error::new(cause),
        (None, Some(likeness)) => not_read(likeness),
        (None, None) => op_kind(tokens(first).first().unwrap_or(&first))
            .err()
            .unwrap_or_else(|| Error::new(format!("{} is no line of a trace or a graph", quoted(first)))),
    };
    error.noting(FORMATS)
}
