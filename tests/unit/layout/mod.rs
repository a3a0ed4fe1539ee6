//! The rules of the source tree that the compiler does not hold us to.

mod imports;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use imports::{Use, uses};

/// The folders of `src`. Each may use only those before it.
const LAYERS: [&str; 8] = ["heap", "trace", "accountant", "check", "audit", "prove", "experiments", "cli"];

/// The files in a folder whose path ends in one of these may not use each other in a circle.
const WITHOUT_CIRCLES: [&str; 5] = ["trace", "accountant", "check/replay", "half_trees", "rank_pairing"];

/// Source files, each as its path under `src` and its text.
type Files = Vec<(String, String)>;

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn sources(path: &Path) -> Files {
    if path.is_dir() {
        return entries(path).flat_map(|entry| sources(&entry)).collect();
    }
    let name = path.strip_prefix(src()).unwrap().to_str().unwrap().replace('\\', "/");
    Vec::from_iter(name.ends_with(".rs").then(|| (name, std::fs::read_to_string(path).unwrap())))
}

/// A file's place among the layers. `lib.rs` has none, as it only passes items on.
fn height(file: &str) -> Option<usize> {
    let layer = match file {
        "error.rs" | "words.rs" => "trace",
        "internal.rs" | "main.rs" => "cli",
        _ => file.split('/').next()?,
    };
    LAYERS.iter().position(|&known| known == layer)
}

fn in_words(found: &Use) -> String {
    format!("{} uses {}", found.user, found.used)
}

fn upward_uses(files: &Files) -> Vec<String> {
    let is_upward = |found: &&Use| height(&found.user).is_some() && height(&found.used) > height(&found.user);
    uses(files).iter().filter(is_upward).map(in_words).collect()
}

/// The outermost folder around a file that may have no circle.
fn guarded_folder(file: &str) -> Option<&Path> {
    let is_guarded = |folder: &&Path| WITHOUT_CIRCLES.iter().any(|name| folder.ends_with(name));
    Path::new(file).ancestors().filter(is_guarded).last()
}

fn circular_uses(files: &Files) -> Vec<String> {
    let mut left = Vec::from_iter(uses(files));
    left.retain(|found| {
        let folder = guarded_folder(&found.user);
        !found.is_passed_on && folder.is_some() && folder == guarded_folder(&found.used)
    });
    // A use on a circle has another before it and another after it. Drop the rest until none is left to drop.
    loop {
        let users = BTreeSet::from_iter(left.iter().map(|found| found.user.clone()));
        let used = BTreeSet::from_iter(left.iter().map(|found| found.used.clone()));
        let before = left.len();
        left.retain(|found| used.contains(&found.user) && users.contains(&found.used));
        if left.len() == before {
            return left.iter().map(in_words).collect();
        }
    }
}

#[test]
fn src_has_the_eight_folders_and_no_other() {
    let folders = BTreeSet::from_iter(entries(&src()).filter(|entry| entry.is_dir()));
    assert_eq!(folders, BTreeSet::from(LAYERS.map(|layer| src().join(layer))));
    for (file, _) in sources(&src()) {
        assert!(file == "lib.rs" || height(&file).is_some(), "{file} is in no layer");
    }
}

/// The library has no test build, so a test in `src` would never run.
#[test]
fn src_has_no_tests() {
    for (file, text) in sources(&src()) {
        assert!(!text.contains("#[cfg(test)]") && !text.contains("\n#[test]"), "{file} has tests");
    }
}

#[test]
fn each_folder_uses_only_those_before_it() {
    assert_eq!(upward_uses(&sources(&src())), [""; 0]);
}

#[test]
fn the_guarded_folders_have_no_circles() {
    assert_eq!(circular_uses(&sources(&src())), [""; 0]);
}

/// A small crate in which `trace/op.rs` has this text.
fn crate_with(op: &str) -> Files {
    let files = [
        ("lib.rs", "pub use {accountant::Analysis, heap::Handle};"),
        ("heap/mod.rs", "pub struct Handle;"),
        ("trace/mod.rs", "pub use key::Key; pub use model::Model;"),
        ("trace/key.rs", "pub struct Key;"),
        ("trace/op.rs", op),
        ("trace/queue.rs", "use super::op::Op;"),
        ("trace/model.rs", "use super::queue::Queue; pub struct Model;"),
        ("accountant/mod.rs", "pub struct Analysis;"),
    ];
    files.map(|(file, text)| (file.to_owned(), text.to_owned())).into()
}

#[test]
fn an_upward_use_is_found_however_it_is_spelled() {
    for text in [
        "use crate::accountant::Analysis;",
        "use crate::{heap, accountant};",
        "use crate::{heap::Handle, accountant::{self as books}};",
        "use crate::accountant::*;",
        "use super::super::accountant::Analysis;",
        "use crate::Analysis;",
        "use crate as root; fn f(_: root::Analysis) {}",
        "fn f() { println!(\"{}\", crate::accountant::Analysis::new()); }",
        "mod tests { use super::super::super::Analysis; }",
    ] {
        assert_eq!(upward_uses(&crate_with(text)), ["trace/op.rs uses accountant/mod.rs"], "{text}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_spelled() {
    let circle = [
        "trace/model.rs uses trace/queue.rs",
        "trace/op.rs uses trace/model.rs",
        "trace/queue.rs uses trace/op.rs",
    ];
    for text in ["use super::{key, model};", "use crate::trace::Model;", "fn f(_: super::model::Model) {}"] {
        assert_eq!(circular_uses(&crate_with(text)), circle, "{text}");
    }
}

#[test]
fn comments_strings_and_downward_uses_are_allowed() {
    let files = crate_with(
        "use crate::Handle; use super::Key;
         /// See [`crate::Analysis`].
         pub(super) const TEXT: &str = \"super::Model\";",
    );
    assert_eq!([upward_uses(&files), circular_uses(&files)].concat(), [""; 0]);
}

/// The names that more than one struct, enum, trait or alias has. An associated type is indented, and is not counted.
fn names_of_several_types(files: &Files) -> BTreeSet<&str> {
    let mut seen = BTreeSet::new();
    let lines = files.iter().flat_map(|(_, text)| text.lines()).filter(|line| !line.starts_with([' ', '/']));
    let names = lines.filter_map(|line| {
        let mut words = line.split([' ', '<', '(', ':', ';']).take(5);
        words.find(|word| ["struct", "enum", "trait", "type"].contains(word)).and(words.next())
    });
    names.filter(|name| !seen.insert(*name)).collect()
}

#[test]
fn no_two_types_have_one_name() {
    assert_eq!(names_of_several_types(&sources(&src())), BTreeSet::new());
    assert_eq!(names_of_several_types(&crate_with("pub(crate) enum Key<T> {}")), BTreeSet::from(["Key"]));
}
