//! How every command that gives verdicts ends: its exit status, and a last line that says the same.

use anstyle::AnsiColor;

use super::args::Strictness;
use super::report::table::tinted;
use super::{Console, REFUTED, tell};
use crate::accountant::claims::conclusion::Conclusion;
use crate::error::{Result, printable};
use crate::words::paragraph;

impl Strictness {
    /// Under `--strict`, fails the run for each thing that it has left open, and says so.
    pub(super) fn refuse(self, gaps: &[String], console: &mut Console) {
        for gap in gaps.iter().filter(|_| self.strict) {
            tell(format_args!("--strict: {}", printable(gap)));
            console.status = REFUTED;
        }
    }

    /// Sets the exit status. This comes before any output, so that it stands even if the reader goes away.
    pub(super) fn set_status(self, conclusion: &Conclusion, console: &mut Console) {
        if !conclusion.failures.is_empty() {
            console.status = REFUTED;
        }
        self.refuse(&conclusion.gaps, console);
    }
}

/// The most gaps that are listed above the last line.
const GAPS_LISTED: usize = 12;

/// Writes the last line, after the gaps that it has no room for.
pub fn write_last_line(conclusion: &Conclusion, console: &mut Console) -> Result<()> {
    let Conclusion { failures, gaps, .. } = conclusion;
    if failures.is_empty() && gaps.len() > 1 {
        let mut listed = gaps[..gaps.len().min(GAPS_LISTED)].join("; ");
        if gaps.len() > GAPS_LISTED {
            listed += &format!("; and {} more, which --all lists", gaps.len() - GAPS_LISTED);
        }
        write!(console.out, "{}", paragraph(&printable(&format!("Left open: {listed}.")), 0))?;
    }
    let color = match (failures.is_empty(), gaps.is_empty()) {
        (false, _) => AnsiColor::Red,
        (true, false) => AnsiColor::Yellow,
        (true, true) => AnsiColor::Green,
    };
    Ok(writeln!(console.out, "{}", tinted(color, &printable(&conclusion.to_string())))?)
}
