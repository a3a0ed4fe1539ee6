//! What five public heaps printed, from the folder `snapshots` in `RPCHECK_CORPUS`. Its README has each right verdict.

use crate::*;

#[test]
#[ignore = "needs RPCHECK_CORPUS"]
fn every_file_gets_the_verdict_in_its_readme() {
    let corpus = PathBuf::from(std::env::var_os("RPCHECK_CORPUS").expect("RPCHECK_CORPUS names the corpus"))
        .join("snapshots");
    let readme = std::fs::read_to_string(corpus.join("README.md")).unwrap();
    let mut audited = 0;
    for row in readme.lines().filter(|line| line.starts_with("| `")) {
        let cells = Vec::from_iter(row.split('|').map(|cell| cell.trim().trim_matches('`')));
        let [_, name, analysis, status, ..] = cells[..] else { panic!("{row}") };
        let folder = Folder::new();
        let trace =
            std::fs::read(corpus.join(format!("{name}.trace.gz"))).map(|trace| folder.write("t", trace));
        let options = if trace.is_ok() { " --trace t" } else { "" };
        let rows = std::fs::read(corpus.join(format!("{name}.jsonl.gz"))).unwrap();
        let told =
            folder.pipe(&format!("audit - -a {analysis}{options}"), rows).exits(status.parse().unwrap()).out;
        let cause = match name {
            "order-jheaps" => "type1-fresh-any-order, type1-unrestricted",
            "catch-heapz-crash" => "At `delete s0` on line 11 of the trace",
            "catch-heapz-rank-counter" => "counter",
            "catch-lst-null-root-ranks" => "stored rank is probably stale",
            _ if status == "1" => "rank",
            _ => "held",
        };
        assert!(told.contains(cause), "{name}: {told}");
        audited += 1;
    }
    let files = std::fs::read_dir(corpus).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(audited, files.filter(|name| name.to_string_lossy().ends_with(".jsonl.gz")).count());
}
