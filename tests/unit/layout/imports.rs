//! Works out which source files use which, from the paths that they spell.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The names in a path, such as `["crate", "heap", "Handle"]`. A module's own path leaves out `crate`.
type Names = Vec<String>;

/// A file, or a module written inside one.
#[derive(Default)]
struct Module {
    file: String,
    /// What each name that it imports stands for.
    imports: BTreeMap<String, Names>,
    /// Every path in it, whether in a `use` or in code.
    paths: Vec<Names>,
}

/// That one file names an item of another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub user: String,
    pub used: String,
    /// Whether the other file only re-exports the item.
    pub is_passed_on: bool,
}

/// All uses among these files, each given as its path under `src` and its text.
pub fn uses(files: &[(String, String)]) -> BTreeSet<Use> {
    let mut modules = Modules::default();
    for (file, text) in files {
        let names = file.trim_end_matches(".rs").split('/').filter(|name| !["mod", "lib"].contains(name));
        modules.read(file, &Vec::from_iter(names.map(str::to_owned)), text.parse().unwrap());
    }
    let mut uses = BTreeSet::new();
    for (at, module) in &modules.0 {
        for path in &module.paths {
            assert!(
                !at.is_empty() || path.last().unwrap() != "*",
                "a glob in lib.rs would hide its items' layers"
            );
            let mut exporters = Vec::new();
            let Some(home) = modules.resolve(at, path, &mut exporters) else { continue };
            let found = exporters.into_iter().map(|exporter| (exporter, true)).chain([(home, false)]);
            for (other, is_passed_on) in found {
                uses.insert(Use {
                    user: module.file.clone(),
                    used: modules.0[&other].file.clone(),
                    is_passed_on,
                });
            }
        }
    }
    uses.retain(|found| found.user != found.used);
    uses
}

#[derive(Default)]
struct Modules(BTreeMap<Names, Module>);

impl Modules {
    /// Notes the imports and paths in some tokens of the module `at`.
    fn read(&mut self, file: &str, at: &Names, tokens: TokenStream) {
        self.0.entry(at.clone()).or_default().file = file.to_owned();
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while let Some(first) = rest.first() {
            let module = self.0.get_mut(at).unwrap();
            let taken = match rest {
                // `impl Trait + use<..>` imports nothing.
                [_, next, ..] if is(first, "use") && !is(next, "<") => {
                    let end = rest.iter().position(|token| is(token, ";")).unwrap();
                    module.read_use(Vec::new(), &rest[1..end]);
                    end
                }
                [_, name, TokenTree::Group(body), ..] if is(first, "mod") => {
                    self.read(file, &child(at, &name.to_string()), body.stream());
                    3
                }
                [_, TokenTree::Group(reach), ..]
                    if is(first, "pub") && reach.delimiter() == Delimiter::Parenthesis =>
                {
                    2
                }
                [TokenTree::Group(group), ..] => {
                    self.read(file, at, group.stream());
                    1
                }
                _ => module.read_path(rest),
            };
            rest = &rest[taken..];
        }
    }

    /// The module that defines what a path names in the module `from`, unless that is local or in another crate.
    /// The modules whose imports lead there are added to `exporters`.
    fn resolve(&self, from: &Names, path: &[String], exporters: &mut Vec<Names>) -> Option<Names> {
        let mut at = from.clone();
        for (index, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => at.clear(),
                "self" => {}
                "super" => _ = at.pop(),
                _ if self.0.contains_key(&child(&at, name)) => at.push(name.clone()),
                _ => {
                    // `use name::name` leads out of the crate, and not back to itself.
                    let Some(import) = self.0[&at].imports.get(name).filter(|import| import[0] != *name)
                    else {
                        return (index > 0).then_some(at);
                    };
                    exporters.push(at.clone());
                    return self.resolve(&at, &[import, &path[index + 1..]].concat(), exporters);
                }
            }
        }
        Some(at)
    }
}

impl Module {
    /// Notes each leaf of a `use` tree that follows `path`.
    fn read_use(&mut self, mut path: Names, tree: &[TokenTree]) {
        let (tree, alias) = match tree {
            [tree @ .., word, alias] if is(word, "as") => (tree, Some(alias.to_string())),
            _ => (tree, None),
        };
        for token in tree {
            if let TokenTree::Group(group) = token {
                let branches = Vec::from_iter(group.stream());
                for branch in branches.split(|token| is(token, ",")).filter(|branch| !branch.is_empty()) {
                    self.read_use(path.clone(), branch);
                }
                return;
            }
            if !is(token, ":") && !is(token, "self") {
                path.push(token.to_string());
            }
        }
        self.imports.insert(alias.unwrap_or_else(|| path.last().unwrap().clone()), path.clone());
        self.paths.push(path);
    }

    /// Notes the path that some code starts with, if any. Returns the number of tokens read.
    fn read_path(&mut self, code: &[TokenTree]) -> usize {
        let TokenTree::Ident(first) = &code[0] else { return 1 };
        let mut path = vec![first.to_string()];
        let mut rest = &code[1..];
        while let [one, other, TokenTree::Ident(name), later @ ..] = rest {
            if !is(one, ":") || !is(other, ":") {
                break;
            }
            path.push(name.to_string());
            rest = later;
        }
        if path.len() > 1 {
            self.paths.push(path);
        }
        code.len() - rest.len()
    }
}

fn child(module: &[String], name: &str) -> Names {
    [module, &[name.to_owned()]].concat()
}

/// Whether a token is this word or sign.
fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(sign) => text.chars().eq([sign.as_char()]),
        _ => false,
    }
}
