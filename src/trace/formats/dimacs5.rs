//! Text traces of the 5th DIMACS Implementation Challenge.

use compact_str::format_compact;

use super::spelling;
use super::ties::Ties;
use crate::error::{Result, bail, printable, quoted, unknown};
use crate::trace::input::{Lines, words};
use crate::trace::numbered;
use crate::trace::{Key, Name, Take};

/// The words that start a line.
pub const COMMANDS: [&str; 13] =
    ["ins", "dcr", "dmn", "fmn", "clr", "siz", "prv", "inv", "pqh", "com", "pqx", "icr", "dmx"];

/// The Challenge's generator prints a new key with 6 decimals and the old one with 9.
const ROUNDING: f64 = 1e-6;

#[derive(Default)]
struct DimacsReader {
    /// The file's name, for warnings.
    file: String,
    queue: Ties,
    is_max: bool,
    has_started: bool,
    has_warned_of_rounding: bool,
}

/// The Challenge's driver reads a name as an integer, so `01` is `1`.
fn item_name(word: &str) -> Name {
    let word = spelling::without_comma(word);
    word.parse::<i128>().map_or_else(|_| word.into(), numbered)
}

impl DimacsReader {
    /// Every key of this format is a double.
    fn key(&self, word: &str) -> Result<Key> {
        let key = Key::parse_printed(word)?.rounded();
        Ok(if self.is_max { key.negated() } else { key })
    }

    fn decrease(&mut self, line: u64, name: Name, key: Key) -> Result<()> {
        self.queue.decrease(line, name.clone(), |old| {
            if key <= old || key.to_f64() - old.to_f64() > ROUNDING {
                return key;
            }
            if !std::mem::replace(&mut self.has_warned_of_rounding, true) {
                tracing::warn!(
                    "{}:{line}: rounding raises the key of {} from {old} to {key}; such keys stay as they were",
                    self.file,
                    printable(&quoted(&name))
                );
            }
            old
        })
    }

    /// Reads a line. Like the Challenge's driver, it ignores words beyond those that a command needs.
    fn read_line(&mut self, line: u64, text: &str) -> Result<()> {
        let ([word, key, name], count) = words(text.split('#').next().unwrap_or(text));
        let command = COMMANDS.into_iter().find(|command| command.eq_ignore_ascii_case(word)).unwrap_or(word);
        match (command, count) {
            ("" | "com" | "siz" | "prv" | "inv", _) => return Ok(()),
            ("pqh" | "pqx", _) if self.has_started => bail!("the header must come before every operation"),
            ("pqh" | "pqx", _) => {
                self.is_max = command == "pqx";
                return Ok(());
            }
            ("icr" | "dmx", _) if !self.is_max => {
                bail!("`{command}` belongs to a max-queue, which needs a `pqx` header")
            }
            ("dcr" | "dmn", _) if self.is_max => {
                bail!("`{command}` belongs to a min-queue, but the header is `pqx`")
            }
            ("ins", 2..) => {
                // An item without a name is named after its line.
                let name = Some(item_name(name)).filter(|name| !matches!(name.as_str(), "" | "0"));
                self.queue.insert(
                    line,
                    name.unwrap_or_else(|| format_compact!("@{line}")),
                    self.key(key)?,
                )?;
            }
            ("dcr" | "icr", 3..) => self.decrease(line, item_name(name), self.key(key)?)?,
            ("dmn" | "dmx", _) => self.queue.delete_min(line),
            ("fmn", _) => self.queue.find_min(line),
            ("clr", _) => (0..self.queue.total()).for_each(|_| self.queue.delete_min(line)),
            ("ins", _) => bail!("expected `ins KEY [NAME]`"),
            ("dcr" | "icr", _) => bail!("expected `{command} KEY NAME`"),
            _ => return Err(unknown("DIMACS-5 command", command, COMMANDS)),
        }
        self.has_started = true;
        Ok(())
    }
}

/// Streams the operations. A max-queue's keys are negated, and `clr` is a delete-min for each item.
pub fn read(lines: &mut Lines<'_>, take: Take<'_>) -> Result<()> {
    let mut reader = DimacsReader { file: printable(&lines.name), ..DimacsReader::default() };
    let read = lines.for_each(|line, text| {
        reader.read_line(line, text)?;
        reader.queue.release_settled(take)
    });
    // The operations before a bad line are passed on too, as in every format.
    let released = reader.queue.release_all(take).map_err(|error| error.in_file(&lines.name));
    if let Some((line, name)) = &reader.queue.first_departure {
        tracing::warn!(
            "{}:{line}: later lines show that this tie went to item {}, not to the one inserted first; \
             each such removal is read as a `delete` of its item",
            reader.file,
            printable(&quoted(name))
        );
    }
    released.and(read)
}
