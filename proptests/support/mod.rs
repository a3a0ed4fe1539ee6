//! What the suites share.

pub mod failure;
pub mod suite;

use std::io::Write;
use std::process::{Command, Stdio};

use rpcheck::internal::trials::SuiteSubject;
use rpcheck::internal::{analyses, chosen_analysis};

/// The analyses of Section 3, which get the most cases.
pub const RP_HEAPS: [&str; 3] = ["type2", "type1-red-first", "type1-fresh-first"];

/// The analysis that `RPCHECK_ANALYSIS` names, or else every built-in one.
pub fn subjects() -> Vec<SuiteSubject<'static>> {
    match chosen_analysis() {
        Some(analysis) => vec![SuiteSubject(analysis)],
        None => analyses().iter().map(SuiteSubject).collect(),
    }
}

/// Runs `rpcheck` on some input. Gives what it prints if it succeeds, and else its complaint.
pub fn rpcheck(args: &[&str], input: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rpcheck"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("rpcheck starts");
    let mut stdin = child.stdin.take().expect("it was piped");
    let output = std::thread::scope(|scope| {
        // A command that stops reading has failed, and says why itself.
        scope.spawn(move || _ = stdin.write_all(input.as_bytes()));
        child.wait_with_output().expect("rpcheck ends")
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if output.status.success() {
        Ok(stdout)
    } else {
        Err(format!("rpcheck {}: {stderr}{stdout}", args.join(" ")))
    }
}
