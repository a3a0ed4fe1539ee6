//! The `rpcheck` command, run as a user runs it.

#[cfg(unix)]
mod audit_earned;
mod audit_grades;
mod audit_rows;
mod audit_trace;
mod auditing;
mod campaigns;
mod captions;
mod corpus;
mod corpus_heaps;
mod corpus_snapshots;
mod costs;
mod denominators;
mod earned;
mod empty_passes;
mod every_proof;
mod fairness;
mod fibonacci;
mod graphs;
mod includes;
mod last_line;
mod lean;
mod logging;
mod lower_bounds;
mod match_lines;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(unix)]
mod one_tree;
mod outputs;
mod own_bounds;
mod paper;
mod pictures;
mod proofs;
mod rank_rules;
mod reading;
mod real_files;
mod right_verdicts;
mod spreadsheets;
mod stored;
mod strict;
mod synthesis;
mod tie_lines;
mod tools;
mod verdicts;
mod wording;

use std::path::PathBuf;

use serde_json::Value;

/// An empty folder to run commands in.
struct Folder(tempfile::TempDir);

/// What a command did.
struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn in_repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).unwrap()
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    /// Runs `rpcheck` with arguments split at spaces.
    fn pipe(&self, args: &str, input: impl AsRef<[u8]>) -> Ran {
        self.pipe_logging("", args, input)
    }

    /// Runs `rpcheck` with this value of `RUST_LOG`.
    fn pipe_logging(&self, filter: &str, args: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_rpcheck"));
        command
            .current_dir(self.0.path())
            .args(args.split(' '))
            .env("NO_COLOR", "1")
            .env("RUST_LOG", filter)
            .write_stdin(input.as_ref());
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a shell script in which `rpcheck` is the command. The status is -1 if a signal ended it.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Ran {
        let script = format!("rpcheck() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(self.0.path()).env_remove("RUST_LOG").env_remove("RUST_BACKTRACE");
        let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_rpcheck")]).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }

    fn run(&self, args: &str) -> Ran {
        self.pipe(args, "")
    }
}

fn run(args: &str) -> Ran {
    Folder::new().run(args)
}

fn pipe(args: &str, input: impl AsRef<[u8]>) -> Ran {
    Folder::new().pipe(args, input)
}

impl Ran {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out.chars().take(3000).collect::<String>(), self.err);
        self
    }

    /// Asserts that the output has these words, wherever its lines break.
    #[track_caller]
    fn says(self, words: &str) -> Self {
        let out = Vec::from_iter(self.out.split_whitespace()).join(" ");
        assert!(out.contains(words), "no {words:?} in: {}", out.chars().take(3000).collect::<String>());
        self
    }

    /// Asserts exit status 2 with these words in the error.
    #[track_caller]
    fn refuses(self, words: &str) {
        assert!(
            self.status == 2 && self.err.contains(words),
            "status {}, no {words:?} in: {}",
            self.status,
            self.err
        );
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn claims(&self) -> Vec<Value> {
        self.json()["claims"].as_array().unwrap().clone()
    }

    #[track_caller]
    fn claim(&self, id: &str) -> Value {
        self.claims().into_iter().find(|claim| claim["id"] == id).unwrap()
    }
}

const RP_HEAPS: [&str; 3] = ["type2", "type1-red-first", "type1-fresh-first"];

/// A built-in analysis with one piece of its text replaced.
#[track_caller]
fn edited(analysis: &str, old: &str, new: &str) -> String {
    let text = read(&format!("invariants/{analysis}.toml"));
    assert!(text.contains(old));
    text.replacen(old, new, 1)
}
