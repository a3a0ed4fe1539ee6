//! The check, before a command starts, that its outputs can be written and would destroy nothing.

use std::path::{Path, PathBuf};

use super::args::{Command, ProveArgs};
use super::files::{Destination, Identity, require_writable};
use crate::accountant::analysis::{Analysis, builtin};
use crate::error::{Error, Result, bail};

/// The files that a command line names.
#[derive(Default)]
struct NamedFiles<'a> {
    inputs: Vec<&'a PathBuf>,
    /// The values of `--analysis`, of which some may be files.
    analyses: Vec<&'a String>,
    /// Each with its flag.
    outputs: Vec<(&'static str, &'a Path)>,
    /// Whether the command prints to standard output whatever its flags say.
    prints: bool,
}

impl<'a> NamedFiles<'a> {
    fn of(command: &'a Command) -> Self {
        let files = Self { prints: true, ..Self::default() };
        match command {
            Command::Verify(args) => files.under(&args.analysis).writing("--html", &args.html),
            Command::Merge(args) => files.reading(&args.files),
            Command::Experiment(args) => files.writing("--svg", &args.svg),
            Command::Check(args) => files.reading([&args.source.file]).under(&args.analysis),
            Command::Audit(args) => files.reading(&args.file).reading(&args.trace).under(&args.analysis),
            Command::Ledger(args) => files.reading([&args.source.file]).under([&args.one.analysis]),
            Command::Report(args) => {
                files.reading([&args.source.file]).under([&args.one.analysis]).writing_only(&args.output)
            }
            Command::Draw(args) => {
                files.reading([&args.source.file]).under([&args.analysis]).writing_only(&args.output)
            }
            Command::Convert(args) => files.reading([&args.source.file]).writing_only(&args.output),
            Command::Prove(args) => Self::of_prove(args),
            Command::Recheck(args) => files.reading([&args.file]),
            Command::Explore(args) => files.under([&args.one.analysis]),
            Command::Synthesize(args) if args.all_rules => files,
            Command::Synthesize(args) => files.under(&args.analysis).writing("--output", &args.output),
            Command::Generate(args) => files.under([&args.analysis]),
            Command::Witness(args) => files.under([&args.one.analysis]),
            Command::Analysis(_) | Command::Completions { .. } => files,
        }
    }

    fn of_prove(args: &'a ProveArgs) -> Self {
        let files = Self { prints: true, ..Self::default() }.under(&args.analysis);
        files.writing("--certificate", &args.certificate).writing("--smt", &args.smt)
    }

    fn reading(mut self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        self.inputs.extend(inputs);
        self
    }

    fn under(mut self, analyses: impl IntoIterator<Item = &'a String>) -> Self {
        self.analyses.extend(analyses);
        self
    }

    fn writing(mut self, flag: &'static str, output: &'a Option<PathBuf>) -> Self {
        self.outputs.extend(output.as_deref().map(|path| (flag, path)));
        self
    }

    fn writing_only(self, output: &'a Path) -> Self {
        Self { outputs: vec![("--output", output)], prints: false, ..self }
    }

    /// Every file that is read, with the words for it in an error.
    fn all_inputs(&self) -> Vec<(String, Identity)> {
        let mut inputs = Vec::from_iter(self.inputs.iter().map(|&path| ("the input", path.clone())));
        for name in self.analyses.iter().filter(|name| builtin::text(name).is_none()) {
            inputs.push(("the analysis", name.into()));
            if !self.outputs.is_empty() {
                inputs.extend(files_named_in(Path::new(name)));
            }
        }
        let identify = |(role, path): (&str, PathBuf)| {
            Some((format!("{role} `{}`", path.display()), Identity::of_input(&path)?))
        };
        inputs.into_iter().filter_map(identify).collect()
    }
}

/// The files that an analysis file names, each with its role. What is wrong with the file is left for the command to report.
fn files_named_in(file: &Path) -> Vec<(&'static str, PathBuf)> {
    // A stream can be read only once, and the command needs it.
    let Ok(Destination::File(_)) = Destination::of(file) else { return Vec::new() };
    let Ok(analysis) = Analysis::from_file(file) else { return Vec::new() };
    let beside = |name| Some(analysis.folder()?.join(name));
    let witnesses = analysis
        .claims()
        .iter()
        .filter_map(|claim| Some(("the witness", beside(claim.witness.as_deref()?)?)));
    witnesses
        .chain(analysis.included_files().iter().map(|path| ("the included file", path.clone())))
        .collect()
}

/// `verify` makes `--out-dir` itself, so its page may go there before the folder exists.
fn make_folder_of_page(command: &Command) -> Result<()> {
    if let Command::Verify(args) = command
        && let Some(folder) = args.html.as_deref().and_then(Path::parent)
        && args.verdicts.out_dir.starts_with(folder)
    {
        std::fs::create_dir_all(folder)
            .map_err(|error| Error::from(error).in_file(&folder.to_string_lossy()))?;
    }
    Ok(())
}

/// Refuses an output that is an input or another output, or that cannot be written.
pub fn check(command: &Command) -> Result<()> {
    make_folder_of_page(command)?;
    check_files(&NamedFiles::of(command))
}

/// Checks the files of a Lean project like any other output. They are known only once the analysis has been read.
pub fn check_project(args: &ProveArgs, paths: &[PathBuf]) -> Result<()> {
    let mut files = NamedFiles::of_prove(args);
    // A file in a folder that is still to be made can be no other file.
    let may_clash = |path: &&PathBuf| path.parent().is_some_and(Path::exists);
    files.outputs.extend(paths.iter().filter(may_clash).map(|path| ("--lean", path.as_path())));
    check_files(&files)
}

fn check_files(files: &NamedFiles<'_>) -> Result<()> {
    let mut outputs = Vec::from_iter(
        files.outputs.iter().map(|&(flag, path)| (format!("`{flag} {}`", path.display()), path)),
    );
    // An output that is sent to a standard stream by name is meant to share it with what the command prints.
    let shares_stdout = |path| match Destination::of(path) {
        Ok(Destination::Stdout) => true,
        Ok(Destination::Stderr | Destination::Stream) => {
            Identity::of_output(path) == Identity::of_output(Path::new("-"))
        }
        _ => false,
    };
    if files.prints && !outputs.iter().any(|&(_, path)| shares_stdout(path)) {
        outputs.push(("standard output".to_owned(), Path::new("-")));
    }
    let mut taken = files.all_inputs();
    for (output, path) in outputs {
        if let Some(identity) = Identity::of_output(path) {
            if let Some((other, _)) = taken.iter().find(|(_, other)| *other == identity) {
                bail!("{output} is the same file as {other}; choose another place for the output");
            }
            taken.push((output, identity));
        }
        require_writable(path)?;
    }
    Ok(())
}
