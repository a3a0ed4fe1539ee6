//! Output files, which appear whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Gives `write` a file that takes the place of `path` only if all goes well. `-` is standard output.
pub fn write_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let named = |error: io::Error| Error::from(error).in_file(&path.to_string_lossy());
    let fill = |target: &mut dyn Write| {
        let mut buffered = BufWriter::with_capacity(1 << 16, target);
        write(&mut buffered)?;
        buffered.flush().map_err(named)
    };
    if path.as_os_str() == "-" {
        return fill(&mut io::stdout().lock());
    }
    // A link is followed, and a device or a pipe is written to, not replaced.
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(&mut std::fs::OpenOptions::new().write(true).open(path).map_err(named)?);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".rpcheck-").make_in(folder, create).map_err(named)?;
    fill(&mut file)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions()).map_err(named)?;
    }
    file.persist(&target).map(drop).map_err(|error| named(error.error))
}

/// Writes a whole text; see [`write_with`].
pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    write_with(path, |out| Ok(out.write_all(text.as_bytes())?))
}
