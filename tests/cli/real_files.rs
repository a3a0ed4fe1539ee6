//! Files as other programs and people write them, and the commands that rpcheck prints for pasting.

use crate::reading::deleted;
use crate::*;

/// Converts a file whose lines are separated by slashes here.
pub fn convert(lines: &str) -> Ran {
    pipe("convert -", lines.replace(" / ", "\n"))
}

#[track_caller]
pub fn assert_reads_as(lines: &str, plain: &str) -> Ran {
    let ran = convert(lines).exits(0);
    assert_eq!(ran.out.trim_end().replace('\n', " / "), plain, "{lines}");
    ran
}

#[test]
fn graphs_are_read_as_splib_reads_them() {
    let cases = [
        ("t demo\np sp 2 1\na 1 2 5", ["1 0", "2 5"]),
        ("c-----\ncom\np sp 2 1\ncreated today\nt late\na 1 2 5.00", ["1 0", "2 5"]),
        ("a 1 2 1e3", ["1 0", "2 1000"]),
        ("a 1 2 9.007199254740993E+15", ["1 0", "2 9007199254740993"]),
        ("p sp 2 1\nn 0\na 0 1 4", ["0 0", "1 4"]),
    ];
    for (graph, distances) in cases {
        assert_eq!(deleted("", graph), distances, "{graph}");
    }
    for weight in ["e3", ".", "inf", "NaN", "1e999"] {
        convert(&format!("a 1 2 {weight}")).refuses("not a finite number");
    }
    pipe("check - --source 0", "a 1 2 3").refuses("not a node");
    let ran = assert_reads_as("n 1 / n 2 / a 1 2 3", "insert 2 0 / delete-min");
    assert!(ran.err.contains(":2: this `n` line gives the source 2, and the one on line 1 gives 1"));
}

#[test]
fn dimacs5_names_are_integers_and_further_words_are_ignored() {
    assert_reads_as("pqx 1 1 / ins 4.0 1 / dmx 4.0", "insert 1 -4 / delete-min");
    assert_reads_as("ins inf 01 x / dcr 2 1 y / ins 3 00", "insert 1 inf / decrease-key 1 2 / insert @3 3");
}

#[test]
fn a_tie_follows_the_producer_only_where_a_later_line_demands_it() {
    let tied = "insert 1 5 / insert 2 5";
    let cases = [
        ("dcr 1 1", "delete 2 / decrease-key 1 1"),
        ("ins 7 2", "delete 2 / insert 2 7"),
        ("dcr 1 2", "delete-min / decrease-key 2 1"),
        ("dmn / ins 7 2", "delete-min / delete-min / insert 2 7"),
    ];
    for (later, plain) in cases {
        let ran =
            assert_reads_as(&format!("ins 5 1 / ins 5 2 / dmn / {later}"), &format!("{tied} / {plain}"));
        assert_eq!(ran.err.contains(":3: later lines show"), plain.starts_with("delete 2"), "{}", ran.err);
    }
    let far = format!("ins 5 1\nins 5 2\ndmn\n{}dcr 1 1\ndmn", "ins 0\ndmn\n".repeat(5000));
    assert_eq!(deleted("", far).last().unwrap(), "1 1");
    convert("ins 5 1 / ins 6 2 / dmn / dcr 1 1").refuses(":4: no item `1`");
    convert("ins 5 1 / dmn / ins 5 2 / dcr 1 1").refuses(":4: no item `1`");
    convert("ins 5 1 / ins 5 2 / dmn / dcr 1 1 / dcr 1 2").refuses(":5: no item `2`");
    convert("ins 5 1 / ins 5 2 / dmn / dcr 5 2 / ins 1 2").refuses(":5: the item `2` is in a heap already");
}

#[test]
fn infinite_keys_are_ordered_and_survive_json() {
    assert_eq!(deleted("", "insert a inf\ninsert b 2\ndecrease-key a 1\npop"), ["a 1"]);
    let trace = "insert a Infinity\ninsert b 1_000\ninsert c -inf\npop\npop\npop";
    assert_eq!(deleted("", trace), ["c \"-inf\"", "b 1000", "a \"inf\""]);
    let rows = pipe("ledger - --analysis type2 --json --snapshots", trace).exits(0).out;
    pipe("audit - --analysis type2", rows).exits(0);
}

#[test]
fn loose_spellings_and_spreadsheets_give_the_plain_trace() {
    let plain = "insert a 5 / decrease-key a 3 / find-min / delete-min";
    for lines in [
        "insert(a, 5) / decreaseKey(a,3); / findMin() / pop ()",
        "insert a, 5 / decrease key a 3 / find min / delete min",
        "insert (a , 5) / Decrease Key(a, 3) / get min / pop min",
        "op,item,key / insert,a,5 / ,, / decrease key,a,3 / find-min,, / delete min,,",
        "sep=; / \"Op\";\"Item\";\"Key\" / \"insert\";\"a\";5 / ;; / decrease;a;3 / peek / pop;;",
        "key\titem\top / 5\ta\tinsert / \t\t / 3\ta\tdecrease / \t\tpeek / \t\tpop",
        "command,heap,item,key,note / insert,,a,5,x y / decrease,main,a,3, / peek,,a,3, / pop,main,a,3,",
        "insert,a,5 / decrease-key; a; 3 / find-min,, / delete-min,,",
    ] {
        assert_reads_as(lines, plain);
    }
    convert("op,item,key / ,a,5").refuses("no operation in column 1");
    assert!(assert_reads_as("op,item,key", "").err.contains("no operations"));
    convert("insert;a;1,5").refuses("ambiguous");
    convert("op,item,key / insert,job 1,5").refuses("`job 1` has a space");
}

#[test]
fn names_that_look_like_a_loose_spelling_keep_their_meaning() {
    for plain in [
        "insert min 5 / insert a 1 / delete min",
        "make-heap min / insert a 1 min / delete-min min",
        "insert f(x) 1 / insert (1,2) 2 / insert a;b 3 / delete (1,2) / delete f(x)",
        "insert key 5 / decrease-key key 3",
    ] {
        assert_reads_as(plain, plain);
    }
    assert_reads_as("insert a, 5 / delete a,", "insert a 5 / delete a");
}

#[test]
fn a_comment_inside_a_name_is_pointed_out() {
    let ran = assert_reads_as("insert job 5 / delete job#2", "insert job 5 / delete job");
    assert!(ran.err.contains(":2: `#` began a comment"), "{}", ran.err);
    convert("insert job#2 5").refuses("`#` began a comment");
    assert_eq!(assert_reads_as("insert a 5#five / delete a #2", "insert a 5 / delete a").err, "");
}

#[test]
fn what_is_no_trace_is_refused_with_its_cause_and_the_format_assumed() {
    let cases: [(&[u8], &str, &str); 10] = [
        (b"Heap trace of Monday\ninsert a 5", "title", "text trace"),
        (b"Customers served\ninsert a 5", "title", "text trace"),
        (b"\x1b[32minsert a 5", "color codes", "text trace"),
        (b"// note", "not with `//`", "text trace"),
        (b"1. insert a 5", "numbering", "text trace"),
        (b"p edge 2 1\ne 1 2", "`p edge`", ".gr graph"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "PNG", "LST"),
        (b"\x07\x93\x02\xf1\n", "binary", "LST"),
        (b"abc\0def", "binary", "LST"),
        (&[0; 64], "queue 0", "LST"),
    ];
    for (bytes, cause, format) in cases {
        let ran = pipe("check -", bytes);
        assert!(ran.err.contains(format) && !ran.err.contains("nearest"), "{}", ran.err);
        ran.refuses(cause);
    }
}

#[test]
fn convert_keeps_control_characters_only_in_a_file() {
    let trace = "insert \u{1b}[2J 1\ninsert \u{9b}x 1\ndelete \u{9b}x#y\n";
    let folder = Folder::new();
    let ran = folder.pipe("convert -", format!("{trace}\u{1b}]0;title")).exits(2);
    assert!(ran.out.starts_with("insert \\u{1b}[2J 1\n"));
    assert!(!(ran.out + &ran.err).contains(|c: char| c.is_control() && c != '\n'));
    folder.pipe("convert - --output kept", trace).exits(0);
    assert_eq!(std::fs::read_to_string(folder.path("kept")).unwrap(), trace.replace("#y", ""));
}

#[test]
#[cfg(unix)]
fn printed_commands_work_when_pasted() {
    let wrong = read("tests/samples/small.toml").replace("at_most = 3.5", "at_most = 1");
    for name in ["-x.toml", "it's\u{1b}$%.toml"] {
        let folder = Folder::new();
        let verify = format!("verify --analysis={name} --out-dir=-out --operations 100 --json");
        let claim = folder.write(name, &wrong).run(&verify).exits(1).claim("insert.amortized");
        for (field, status) in [("replay", 1), ("workload", 0)] {
            let command = claim["violation"][field].as_str().unwrap();
            assert!(!command.contains(char::is_control));
            let script = format!("rpcheck() {{ \"$BINARY\" \"$@\"; }}; {command}");
            let mut shell = std::process::Command::new("sh");
            shell
                .args(["-c", &script])
                .env("BINARY", env!("CARGO_BIN_EXE_rpcheck"))
                .current_dir(folder.path(""));
            assert_eq!(shell.output().unwrap().status.code(), Some(status), "{command}");
        }
    }
}
