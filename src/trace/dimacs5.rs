//! Text traces of the 5th DIMACS Implementation Challenge.

use compact_str::format_compact;

use super::input::{Lines, words};
use super::model::Model;
use super::{Key, MAIN, Op, Take};
use crate::error::{Result, bail, printable, quoted, unknown};

/// The words that start a line.
pub const COMMANDS: [&str; 13] =
    ["ins", "dcr", "dmn", "fmn", "clr", "siz", "prv", "inv", "pqh", "com", "pqx", "icr", "dmx"];

/// The Challenge's generator prints a new key with 6 decimals and the old one with 9.
const ROUNDING: f64 = 1e-6;

/// Streams the operations. A max-queue's keys are negated, and `clr` is a delete-min for each item.
pub fn read(lines: &mut Lines<'_>, take: Take<'_>) -> Result<()> {
    let name = printable(&lines.name);
    // `clr` needs the number of items, and `dcr` the old key, so the reader follows the queue.
    let mut model = Model::default();
    let mut is_max = false;
    let mut started = false;
    let mut warned = false;
    lines.for_each(|line, text| {
        let ([command, a, b], count) = words(text.split('#').next().unwrap_or(text));
        let key = |word: &str| {
            let value = word.parse().ok().and_then(Key::from_f64).map_or_else(|| word.parse(), Ok)?.to_f64();
            Result::<Key>::Ok(Key::from_f64(if is_max { -value } else { value }).unwrap_or(0.into()))
        };
        let command = Some(command).filter(|word| word.len() == 3).map_or(command.to_owned(), str::to_ascii_lowercase);
        let (op, times) = match (command.as_str(), count) {
            ("" | "com" | "siz" | "prv" | "inv", _) => return Ok(()),
            ("pqh" | "pqx", _) if started => bail!("the header must come before every operation"),
            ("pqh" | "pqx", _) => {
                is_max = command == "pqx";
                return Ok(());
            }
            ("icr" | "dmx", _) if !is_max => bail!("`{command}` belongs to a max-queue, which needs a `pqx` header"),
            ("dcr" | "dmn", _) if is_max => bail!("`{command}` belongs to a min-queue, but the header is `pqx`"),
            ("ins", 2 | 3) => {
                // An item without a name is named after its line.
                let item = if matches!(b, "" | "0") { format_compact!("@{line}") } else { b.into() };
                (Op::Insert { item, key: key(a)?, heap: MAIN }, 1)
            }
            ("dcr" | "icr", 3) => {
                let old = model.item(model.find_item(b)?).key;
                let mut key = key(a)?;
                if key > old && key.to_f64() - old.to_f64() <= ROUNDING {
                    if !std::mem::replace(&mut warned, true) {
                        let item = printable(&quoted(b));
                        tracing::warn!("{name}:{line}: rounding raises the key of {item} from {old} to {key}; such keys stay as they were");
                    }
                    key = old;
                }
                (Op::DecreaseKey { item: b.into(), key }, 1)
            }
            ("dmn" | "dmx", 1) => (Op::DeleteMin { heap: MAIN }, 1),
            ("fmn", 1) => (Op::FindMin { heap: MAIN }, 1),
            ("clr", 1) => (Op::DeleteMin { heap: MAIN }, model.total()),
            ("ins", _) => bail!("expected `ins KEY [NAME]`"),
            ("dcr" | "icr", _) => bail!("expected `{command} KEY NAME`"),
            ("dmn" | "dmx" | "fmn" | "clr", _) => bail!("expected nothing after `{command}`"),
            _ => return Err(unknown("DIMACS-5 command", &command, COMMANDS)),
        };
        started = true;
        (0..times).try_for_each(|_| model.apply(&op).and_then(|_| take(line, op.clone())))
    })
}
