//! Analysis files that include other files by their paths.

use crate::*;

const TASK: &str = "heap = 'type2'\n[cost]\ninsert = 2\n[[claim]]\nid = 'insert.amortized'\nat_most = 4\n";

fn weights(root: u32) -> String {
    format!(
        "class = [{{ name = 'root', weight = {root}, when = [{{ root = true }}] }}, {{ name = 'rest', weight = 0 }}]\n"
    )
}

fn course() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("course/students")).unwrap();
    folder.write("course/task.toml", TASK);
    folder
}

#[test]
fn one_file_fixes_the_heap_costs_and_claims_and_another_gives_the_weights() {
    let folder = course();
    for (root, status) in [(2, 0), (3, 1)] {
        folder.write("course/students/mine.toml", format!("include = ['../task.toml']\n{}", weights(root)));
        let ran = folder.pipe("check - -a course/students/mine.toml --json", "insert a 1").exits(status);
        assert_eq!(ran.claim("insert.amortized")["worst"], f64::from(2 + root));
    }
}

#[test]
fn a_task_that_is_included_last_overrules_the_students_file() {
    let folder = course();
    let easier = "claim = [{ id = 'insert.amortized', at_most = 9 }]\ncost = { insert = 0 }\n";
    folder
        .write("mine.toml", weights(3) + easier)
        .write("mark.toml", "include = ['mine.toml', 'course/task.toml']");
    folder.pipe("check - -a mark.toml", "insert a 1").exits(1);
}

#[test]
fn no_claim_of_an_included_file_is_dropped_for_its_costs() {
    let folder = course();
    folder.write(
        "course/task.toml",
        format!("{TASK}[[claim]]\nid = 'work.simple'\nat_most = {{ cost = -1 }}\n"),
    );
    folder.write("mine.toml", format!("include = ['course/task.toml']\n{}", weights(2)));
    let ran = folder.pipe("check - -a mine.toml --json", "insert a 1").exits(1);
    assert_eq!(ran.claim("work.simple")["verdict"], "refuted");
}

#[test]
fn a_witness_is_found_beside_the_file_that_names_it() {
    let folder = course();
    folder
        .write("course/task.toml", format!("{TASK}witness = 'one.trace'\n"))
        .write("course/one.trace", "insert z 9\n");
    folder.write("mine.toml", format!("include = ['course/task.toml']\n{}", weights(2)));
    folder.run("witness insert -a mine.toml").exits(0).says("insert z 9");
}

#[test]
fn a_bad_inclusion_is_refused_with_its_file_and_line() {
    let folder = course();
    let check = |included: &str| {
        folder.write("mine.toml", format!("\ninclude = ['{included}']\n{}", weights(2)));
        folder.run("prove -a mine.toml")
    };
    check("missing.toml").refuses("mine.toml:2: cannot include `missing.toml`");
    check("./course").refuses("it is no regular file");
    check("mine.toml").refuses("it includes itself");
    folder.write("broken.toml", "heap = 'type2'\n\nper_rank = -1\n");
    check("broken.toml").refuses("broken.toml:3: ");
    folder.write("own.toml", "heap = 'own'\n");
    check("own.toml").refuses("cannot be included");
    for depth in 0..20 {
        folder.write(&format!("{depth}.toml"), format!("include = ['{0}.toml', '{0}.toml']", depth + 1));
    }
    folder.write("20.toml", "");
    check("0.toml").refuses("at most 100 files");
    let error = rpcheck::Analysis::from_toml("include = ['course/task.toml']").unwrap_err();
    assert!(error.to_string().contains("only an analysis that is read from a file"));
}

#[test]
fn no_output_replaces_an_included_file() {
    let folder = course();
    folder.write("mine.toml", format!("include = ['course/task.toml']\n{}", weights(2)));
    folder
        .run("prove -a mine.toml --certificate course/task.toml")
        .refuses("is the same file as the included file");
    assert_eq!(std::fs::read_to_string(folder.path("course/task.toml")).unwrap(), TASK);
}
