//! Writing an output destroys nothing and leaves nothing behind.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::*;

const TRACE: &str = "insert a 1\ninsert b 2\ndelete-min\n";
const ANALYSIS: &str =
    "include = ['type2']\nclaim = [{ id = 'insert.amortized', at_most = 9, witness = 'w' }]";

/// Each flag that writes a file, with the files that its command reads.
const WRITERS: [(&str, &[&str]); 8] = [
    ("convert t -o", &["t"]),
    ("report t -a a.toml -o", &["t", "a.toml"]),
    ("draw t -a a.toml -o", &["t", "a.toml"]),
    ("prove -a a.toml --certificate", &["a.toml"]),
    ("prove -a a.toml --smt", &["a.toml"]),
    ("synthesize -a a.toml -o", &["a.toml"]),
    ("verify -a a.toml --html", &["a.toml", "w"]),
    // No experiment has this name, so the error shows that the output is checked first.
    ("experiment none --svg", &[]),
];

fn with_inputs() -> Folder {
    let folder = Folder::new();
    folder.write("t", TRACE).write("w", TRACE).write("a.toml", ANALYSIS);
    folder
}

impl Folder {
    fn text_of(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

#[test]
fn an_input_is_no_output_under_any_name() {
    for (command, inputs) in WRITERS {
        for input in inputs {
            let folder = with_inputs();
            let before = folder.text_of(input);
            folder
                .shell(&format!("mkdir d && ln -s . here && ln -s {input} soft && ln {input} hard"))
                .exits(0);
            for name in [*input, &*format!("d/../{input}"), &format!("here/{input}"), "soft", "hard"] {
                folder.run(&format!("{command} {name}")).refuses("is the same file as");
                assert_eq!(folder.text_of(input), before);
            }
        }
    }
}

#[test]
fn redirections_count_as_inputs_and_outputs() {
    let folder = with_inputs();
    for command in [
        "convert - -o t < t",
        "convert t >> t",
        "draw t -o /dev/stdout >> t",
        "ledger t -a type2 >> t",
        "prove -a - --smt a.toml < a.toml",
        "prove -a type2 --smt out > out",
    ] {
        folder.shell(&format!("rpcheck {command}")).refuses("is the same file as");
    }
    assert_eq!([folder.text_of("t"), folder.text_of("a.toml")], [TRACE, ANALYSIS]);
    folder.shell("rpcheck convert /dev/null -o /dev/null > /dev/null").exits(0);
    // The name of a built-in analysis is no file, and an analysis in a pipe is left for the command to read.
    folder.write("type2", "").run("draw t -a type2 -o type2").exits(0);
    folder.shell("cat a.toml | rpcheck draw t -a /dev/stdin -o out").exits(0);
}

#[test]
fn two_outputs_are_not_one_file_even_before_it_exists() {
    let folder = Folder::new();
    folder.shell("ln -s new link").exits(0);
    for name in ["new", "./new", "link"] {
        folder.run(&format!("prove -a type2 --certificate new --smt {name}")).refuses("`--certificate new`");
    }
    assert!(!folder.path("new").exists());
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_work() {
    let folder = with_inputs();
    folder.write("kept", "mine").shell("chmod a-w kept && ln -s loop loop").exits(0);
    for (command, _) in WRITERS {
        for (name, why) in [
            ("kept", "read-only"),
            ("no/out", "no/out: "),
            (".", "folder"),
            ("new/", "folder"),
            ("loop", "links"),
        ] {
            let ran = folder.run(&format!("{command} {name}"));
            assert_eq!(ran.out, "");
            ran.refuses(why);
        }
    }
    assert_eq!(folder.text_of("kept"), "mine");
    folder.run("prove -a type2 --certificate first --smt kept").refuses("read-only");
    assert!(!folder.path("first").exists());
}

#[test]
fn streams_and_links_are_written_through() {
    let framed = format!("before\n{TRACE}after\n");
    for script in [
        "{ echo before; rpcheck convert t -o /dev/stdout; echo after; } > out",
        "{ echo before; rpcheck convert t -o /dev/stdout; echo after; } | cat > out",
        "{ echo before >&2; rpcheck convert t -o /dev/stderr; echo after >&2; } 2> out",
        "echo before > out; { rpcheck convert t -o /dev/fd/3; echo after >&3; } 3>> out",
        "mkfifo p; { echo before; cat p; echo after; } > out & rpcheck convert t -o p; wait; test -p p",
        "ln -s new l; rpcheck convert t -o l; { echo before; cat new; echo after; } > out; test -L l",
    ] {
        let folder = with_inputs();
        folder.shell(script).exits(0);
        assert_eq!(folder.text_of("out"), framed, "{script}");
    }
}

#[test]
fn a_saved_trace_that_was_edited_is_not_replaced() {
    let folder = with_inputs();
    folder.write("low.toml", ANALYSIS.replace("at_most = 9", "at_most = 0"));
    folder.run("check t -a low.toml --out-dir d").exits(1);
    assert_eq!(folder.shell("rpcheck check d/*insert* -a low.toml --out-dir d").exits(1).err, "");
    let ran = folder
        .shell("for f in d/*insert*; do echo '# mine' >> $f; rpcheck check $f -a low.toml --out-dir d; done");
    assert!(ran.exits(1).err.contains("not saved"));
    assert!(folder.shell("cat d/*insert*").out.ends_with("# mine\n"));
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    for signal in [2, 9, 15] {
        let folder = Folder::new();
        folder.write("out", "mine");
        let mut convert = Command::new(env!("CARGO_BIN_EXE_rpcheck"));
        convert.current_dir(folder.path("")).args(["convert", "-", "-o", "out"]).stdin(Stdio::piped());
        let mut child = convert.spawn().unwrap();
        // This is more than a pipe holds, so the command is at work when the write returns.
        let mut input = child.stdin.take().unwrap();
        input.write_all("insert a 1\ndelete-min\n".repeat(50_000).as_bytes()).unwrap();
        folder.shell(&format!("kill -{signal} {}", child.id())).exits(0);
        // Tests that run in the background inherit an ignored Ctrl-C, and must not wait for ever.
        _ = input.write_all(b"no operation\n");
        drop(input);
        let status = child.wait().unwrap();
        assert!(status.signal() == Some(signal) || signal == 2 && status.code() == Some(2), "{status}");
        assert_eq!(folder.shell("ls -A").out, "out\n");
        assert_eq!(folder.text_of("out"), "mine");
    }
}
