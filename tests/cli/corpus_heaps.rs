//! A Fibonacci heap with a switch for each variant and fault, from the folder `RPCHECK_HEAPS`. Its README has each
//! right grade.

use crate::*;

/// Switches of each grade, with the least size that shows it.
const SAMPLE: [(&str, usize); 7] = [
    ("lazy-delete", 40),
    ("keep-mark-on-link", 40),
    ("one-pass", 40),
    ("delete-no-cascade", 500),
    ("scan-min", 1600),
    ("delete-by-sentinel", 40),
    ("max-heap", 40),
];

#[test]
#[ignore = "needs python3 and RPCHECK_HEAPS"]
fn a_sample_of_switches_gets_the_grades_in_the_readme() {
    let heaps = PathBuf::from(std::env::var_os("RPCHECK_HEAPS").expect("RPCHECK_HEAPS names the folder"));
    let readme = std::fs::read_to_string(heaps.join("README.md")).unwrap();
    let folder = Folder::new();
    folder.write("fib.py", std::fs::read(heaps.join("fib.py")).unwrap());
    let python = crate::tools::python(&folder);
    for (switch, size) in SAMPLE {
        let row =
            readme.lines().find(|line| line.starts_with("| `") && line.contains(&format!("`{switch}`")));
        let grade = row.unwrap().split('`').nth(1).unwrap();
        let audit =
            format!("audit -a fibonacci --json --size {size} --run {python} fib.py --on-request --{switch}");
        assert_eq!(folder.run(&audit).exits(i32::from(grade != "passed")).json()["grade"], grade, "{switch}");
    }
}
