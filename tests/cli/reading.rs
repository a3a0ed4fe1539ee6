//! Input: what is read, and what is refused.

use crate::*;

/// The item and key of each delete-min.
pub fn deleted(args: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    let rows = pipe(format!("ledger - --analysis type2 --json {args}").trim(), input).exits(0).rows();
    let deletions = rows.iter().filter(|row| row["op"] == "delete-min");
    deletions.map(|row| format!("{} {}", row["item"].as_str().unwrap_or("-"), row["key"])).collect()
}

#[test]
fn keys_compare_exactly_and_ties_go_to_the_first_inserted() {
    let trace = "insert a 9007199254740993\ninsert b 9007199254740992.0\ninsert c 18446744073709551615\n\
                 insert d 9007199254740992\ndecrease-key c 9007199254740992\n";
    let due =
        ["b 9007199254740992", "c 9007199254740992", "d 9007199254740992", "a 9007199254740993", "- null"];
    assert_eq!(deleted("", trace.to_owned() + &"delete-min\n".repeat(5)), due);
}

#[test]
fn a_bad_line_gives_its_file_line_and_cause() {
    let cases = [
        ("insert a 2", "`a` is in a heap already"),
        ("insert b NaN", "NaN"),
        ("insert b", "expected `insert ITEM KEY [HEAP]`"),
        ("insert b 1 nowhere", "no heap `nowhere`"),
        ("decrease-key a 2", "larger than its key 1"),
        ("delete b", "no item `b`"),
        ("meld main main", "itself"),
        ("make-heap main", "exists already"),
        ("insret b 1", "the nearest known one is `insert`"),
        ("delete \u{1b}[2J", "`\\u{1b}[2J`"),
    ];
    for (line, cause) in cases {
        let ran = Folder::new().write("bad.trace", format!("insert a 1\n\n{line}\n")).run("check bad.trace");
        assert!(ran.err.contains("bad.trace:3: "), "{}", ran.err);
        ran.refuses(cause);
    }
    run("check missing.trace").refuses("missing.trace");
    run("verify --analysis typo2").refuses("`type2`");
}

#[test]
fn a_graph_stands_for_dijkstras_algorithm() {
    let graph = read("tests/samples/small.gr");
    assert_eq!(deleted("", &graph), ["1 0", "3 2", "2 5", "4 1005"]);
    assert_eq!(deleted("--source 4", &graph), ["4 0", "1 4", "3 6", "2 9"]);
    assert_eq!(deleted("", "n 4000000000\na 4000000000 2 3"), ["4000000000 0", "2 3"]);
    assert!(
        pipe("check -", graph.replace("5 7", "5 9"))
            .exits(0)
            .err
            .contains("gives 9 arcs, but the file has 7")
    );
    pipe("check -", graph.replace("1 3 2", "1 3 -2")).refuses(":4: the weight `-2` is negative");
    pipe("check -", graph.replace("1 3 2", "1 6 2")).refuses(":4: node 6 is beyond");
    pipe("check - --source 9", &graph).refuses("not a node");
    pipe("check -", "a 1 2 18446744073709551615\na 2 3 1").refuses("does not fit 64 bits");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    use std::io::Write;
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let cases = [
        ("small.trace", "ledger - --analysis type2 --json"),
        ("small.gr", "convert -"),
        ("small.csv", "convert -"),
        ("small.edges", "convert -"),
        ("small.mtx", "convert -"),
        ("small.dimacs5", "convert -"),
        ("small.jsonl", "audit - --analysis type2 --json"),
        ("small.toml", "prove --analysis - --json"),
    ];
    for (name, command) in cases {
        let text = read(&format!("tests/samples/{name}"));
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        let saved = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().replace('\n', " \t\n").into_bytes(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.chars().map(|c| c as u8).collect(),
            gzip(text.as_bytes()),
        ];
        let clean = pipe(command, &text).exits(0).out;
        for (index, bytes) in saved.iter().enumerate() {
            assert!(pipe(command, bytes).exits(0).out == clean, "{name}, variant {index}");
        }
    }
}

#[test]
fn gzip_is_read_with_padding_members_and_empty_blocks() {
    let trace = "insert a 1\ndelete-min\n";
    let packed = gzip(trace.as_bytes());
    let empty_block = [0, 0, 0, 0xff, 0xff];
    for bytes in [
        [&packed[..], &[0]].concat(),
        [&packed[..], &[0; 20_000]].concat(),
        [gzip(b"insert a"), gzip(b""), gzip(b" 1\ndelete-min\n"), vec![0; 9]].concat(),
        [&packed[..10], &empty_block, &packed[10..]].concat(),
    ] {
        let ran = pipe("convert -", bytes).exits(0);
        assert_eq!((ran.out.as_str(), ran.err.as_str()), (trace, ""));
    }
    let appended = pipe("convert -", [&packed[..], b"\0\0insert b 2\n"].concat()).exits(0);
    assert!(appended.out == trace && appended.err.contains("after the end of the gzip data"));
    // This is the header of an LST trace whose count of records happens to spell the start of gzip.
    pipe("check -", [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 1, 0, 0, 0, 9, 0, 0, 0])
        .refuses("its header gives 559903");
}

#[test]
fn invalid_utf16_gets_a_warning() {
    let file = |unit: u16| {
        let units = "\u{feff}pop\ninsert a".encode_utf16().chain([unit]).chain(" 1\n".encode_utf16());
        Vec::from_iter(units.flat_map(u16::to_le_bytes))
    };
    assert!(pipe("convert -", file(0xd800)).exits(0).err.contains(":2: invalid UTF-16"));
    assert_eq!(pipe("convert -", file(0xe9)).exits(0).err, "");
}

#[test]
fn operations_have_their_usual_spellings_and_items_keep_theirs() {
    let trace = "PUSH\tÉa 5\npush éa 4\ndecreaseKey Éa 3\nDecrease_Key éa\u{a0}\u{2212}1\npop\nextractMin";
    assert_eq!(deleted("", trace), ["éa -1", "Éa 3"]);
    pipe("check -", "insert a 1,5").refuses("ambiguous");
}

#[test]
fn dimacs5_traces_are_read() {
    let converted = pipe("convert -", read("tests/samples/small.dimacs5")).exits(0);
    insta::assert_snapshot!(converted.out);
    assert!(converted.err.contains(":7: rounding raises the key"));
    assert_eq!(deleted("", "pqx 3\nins 1 1\nins 2 2\nicr 5 1\ndmx"), ["1 -5"]);
    pipe("check -", "ins 1 1\ndcr 1.001 1").refuses(":2: the new key 1.001");
    pipe("check -", "ins 1 1\ndmx").refuses("`pqx` header");
    pipe("check - --format dimacs5", "insert a 1").refuses("`ins`");
}

#[test]
fn lst_traces_are_read() {
    let bytes = std::fs::read(in_repository("tests/samples/small.lst")).unwrap();
    let converted = pipe("convert -", &bytes).exits(0).out;
    insta::assert_snapshot!(converted);
    assert_eq!(pipe("convert -", gzip(&bytes)).out, converted);
    pipe("check -", &bytes[..bytes.len() - 3]).refuses("cut off");
    pipe("check -", &bytes[..bytes.len() - 8]).refuses("its header gives");
    pipe("check -", [&[1, 0, 0, 0, 0, 0, 0, 0][..], &[255; 12]].concat())
        .refuses("unknown LST operation code");
}

#[test]
fn what_is_beyond_the_limits_or_damaged_is_refused() {
    pipe("check -", "x".repeat(2 << 20)).refuses("longer than the limit");
    let packed = gzip("insert a 1\ndelete-min\n".repeat(999).as_bytes());
    pipe("check -", &packed[..packed.len() - 9]).refuses("bad gzip data");
    pipe("check -", b"insert a 1\ninsert \0 2").refuses("NUL");
    pipe("check -", "p sp 4000000000 18446744073709551615\na 1 2 3").exits(0);
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("out.trace", "old").pipe("convert - --output out.trace", "insert a 1\noops").exits(2);
    assert_eq!(std::fs::read_to_string(folder.path("out.trace")).unwrap(), "old");
    folder.pipe("convert - --output out.trace", "PUSH a 1").exits(0);
    assert_eq!(std::fs::read_to_string(folder.path("out.trace")).unwrap(), "insert a 1\n");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_bad_analysis_file_points_at_its_line() {
    let text = read("tests/samples/small.toml");
    let cases = [
        ("weight = 2.5", "wieght = 2.5", ":9: unknown field `wieght`; the nearest known one is `weight`"),
        ("weight = 2.5", "weight = -1", ":9: the weight -1 is negative"),
        ("weight = 2.5", "weight = 2,5", ":9: "),
        ("weight = 2.5", "weight = 5/2", ":9: "),
        ("root = true", "rooot = true", ":10: unknown field `rooot`"),
        ("\"2+\"", "7", ":15: a rank difference is"),
        (
            "weight = 0",
            "weight = 0\nwhen = [{ ord_diff = 1 }]",
            ":18: no class covers a node with { root = false, ord_diff = 0",
        ),
        ("log_phi_n = 3", "log_n = 3", ":27: unknown quantity `log_n`"),
        ("at_most = 3.5", "at_most = \"n^2\"", ":23: `n^2` is not a number"),
        ("insert.amortized", "insert.amortised", ":22: unknown measure"),
        ("format = 1", "format = 2", ":1: format 2"),
        ("format = 1", "format = \"1\"", ":1: a whole number is needed here"),
        ("format = 1", "```toml\nformat = 1", ":1: this line is the fence of a Markdown code block"),
    ];
    for (old, new, error) in cases {
        pipe("prove --analysis -", text.replace(old, new)).refuses(error);
    }
}

#[test]
fn every_shown_analysis_loads_as_a_file_and_every_command_takes_one() {
    let folder = Folder::new();
    for name in run("analysis list").exits(0).out.lines().skip(1).map(|line| line.split(' ').next().unwrap())
    {
        folder.write("mine.toml", run(&format!("analysis show {name}")).exits(0).out);
        assert_eq!(
            folder.pipe("check - --analysis mine.toml --json", "insert a 1").exits(0).claims()[0]["analysis"],
            "mine.toml"
        );
    }
    folder.write("halves.toml", read("tests/samples/small.toml"));
    assert_eq!(
        folder.pipe("ledger - --analysis halves.toml --json", "insert a 1").rows()[0]["potential"],
        2.5
    );
    for command in ["verify", "prove", "explore --max-items 5"] {
        assert_eq!(
            folder
                .run(&format!("{command} --analysis halves.toml --json"))
                .exits(0)
                .claim("insert.amortized")["worst"],
            3.5
        );
    }
}

#[test]
fn stored_json_of_format_1_still_opens() {
    assert!(pipe("recheck -", read("tests/samples/certificate.json")).exits(0).out.contains("at most 6"));
    let stored = read("tests/samples/campaign.json");
    let mut merged = pipe("merge - --json", &stored).exits(0).json();
    // Merging supplies the fields that the stored claims lack, and changes nothing else.
    for claim in merged["claims"].as_array_mut().unwrap() {
        let fields = claim.as_object_mut().unwrap();
        assert!(fields.remove("kind").is_some());
        assert!(fields.remove("relation").is_some());
        fields.retain(|name, _| !["by_construction", "bound_varies", "tightness"].contains(&name.as_str()));
    }
    assert_eq!(merged, serde_json::from_str::<Value>(&stored).unwrap());
    pipe("merge -", stored.replace("\"format\":1", "\"format\":2")).refuses("format 2 is not known");
}
