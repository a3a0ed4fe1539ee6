//! Numbers, tables and paragraphs for people.

/// The columns of a terminal that text may fill.
const WIDTH: usize = 110;

/// A number for people: at most three decimals, and none that are not needed.
pub fn rounded(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

/// Such a number as text.
pub fn number(value: f64) -> String {
    rounded(value).to_string()
}

/// Two different numbers as text, with more than the usual decimals if they would otherwise look equal.
pub fn told_apart(one: f64, other: f64) -> (String, String) {
    if number(one) == number(other) {
        (format!("{one:.6}"), format!("{other:.6}"))
    } else {
        (number(one), number(other))
    }
}

/// A count with its thousands set off.
pub fn count(value: u64) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

/// A count of things whose plural ends in s, as in "1 item" and "1,024 items".
pub fn counted(value: u64, thing: &str) -> String {
    format!("{} {thing}{}", count(value), if value == 1 { "" } else { "s" })
}

/// A paragraph broken into lines that fit a terminal, each after `indent` spaces and with its line end.
pub fn paragraph(text: &str, indent: usize) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if indent + line.chars().count() + 1 + word.chars().count() <= WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| format!("{:indent$}{line}\n", "")).collect()
}

/// Rows of cells in aligned columns, each row with its line end. `width` gives the columns that a cell fills.
pub fn aligned(rows: &[Vec<String>], width: impl Fn(&str) -> usize) -> String {
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max().unwrap_or(0)
    };
    let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(widest));
    let mut text = String::new();
    for row in rows {
        let padded =
            row.iter().zip(&widths).map(|(cell, due)| format!("{cell}{}", " ".repeat(due + 2 - width(cell))));
        text.extend([padded.collect::<String>().trim_end(), "\n"]);
    }
    text
}
