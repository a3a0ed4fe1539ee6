//! Output files, which appear whole or not at all.

mod destination;
mod identity;

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

pub use destination::Destination;
pub use identity::Identity;

use crate::check::signals;
use crate::error::{Error, Result};

/// Gives `write` a file that takes the place of `path` only if all goes well. `-` is standard output.
/// A link is followed, and a stream is written to, not replaced.
pub fn write_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let named = |error| naming(path, error);
    let fill = |target: &mut dyn Write| {
        let mut buffered = BufWriter::with_capacity(1 << 16, target);
        write(&mut buffered)?;
        buffered.flush().map_err(named)
    };
    match Destination::of(path).map_err(named)? {
        Destination::Stdout => fill(&mut io::stdout().lock()),
        Destination::Stderr => fill(&mut io::stderr()),
        Destination::Stream => {
            fill(&mut OpenOptions::new().write(true).append(path.is_file()).open(path).map_err(named)?)
        }
        Destination::File(target) => {
            let mut draft = start_draft(&target).map_err(named)?;
            fill(&mut draft)?;
            signals::uninterrupted(|| publish(draft, &target)).map_err(named)
        }
    }
}

/// Writes a whole text; see [`write_with`].
pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    write_with(path, |out| Ok(out.write_all(text.as_bytes())?))
}

/// Writes a text under a name that the user did not choose, and so replaces nothing.
pub fn write_new(path: &Path, text: &str) -> Result<()> {
    match std::fs::read(path) {
        Ok(stored) if stored == text.as_bytes() => Ok(()),
        Ok(_) => Err(naming(path, io::Error::other("a file with other content has this name"))),
        Err(_) => write_whole(path, text),
    }
}

/// Fails if it is plain already that [`write_with`] would. It changes nothing.
pub fn require_writable(path: &Path) -> Result<()> {
    let try_out = |destination| match destination {
        Destination::File(target) => start_draft(&target).map(drop),
        // To open a pipe and close it again would end its reader's input.
        Destination::Stream => path.metadata().map(drop),
        Destination::Stdout | Destination::Stderr => Ok(()),
    };
    Destination::of(path).and_then(try_out).map_err(|error| naming(path, error))
}

fn naming(path: &Path, error: io::Error) -> Error {
    Error::from(error).in_file(&path.to_string_lossy())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file for what is to become `target`. It has no name, so it is gone however the process ends.
fn start_draft(target: &Path) -> io::Result<File> {
    // Renaming asks for no right to the file that it replaces, and root may open any file, so both are checked.
    match target.metadata() {
        Ok(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(_) => drop(OpenOptions::new().write(true).open(target)?),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    tempfile::tempfile_in(folder_of(target))
}

/// Puts a finished draft in the place of `target`. Only a file with a name can be renamed, so it is copied to one.
fn publish(mut draft: File, target: &Path) -> io::Result<()> {
    let create = |path: &Path| File::create_new(path);
    let mut copy = tempfile::Builder::new().prefix(".rpcheck-").make_in(folder_of(target), create)?;
    if let Ok(replaced) = target.metadata() {
        copy.as_file().set_permissions(replaced.permissions())?;
    }
    draft.rewind()?;
    io::copy(&mut draft, copy.as_file_mut())?;
    copy.persist(target).map(drop).map_err(|error| error.error)
}
