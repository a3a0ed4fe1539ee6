//! Where the path of an output leads.

use std::io;
use std::path::{Path, PathBuf, is_separator};

use super::folder_of;

/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

/// What is written to.
pub enum Destination {
    /// `-`, or a path such as `/dev/stdout`, wherever the shell has pointed it.
    Stdout,
    /// A path such as `/dev/stderr`.
    Stderr,
    /// A pipe, a device, or a file that the shell has opened, such as `/dev/fd/3`.
    Stream,
    /// An ordinary file, which need not exist yet. The path is absolute and has no links in it.
    File(PathBuf),
}

impl Destination {
    /// Follows links one at a time, since `/dev/stdout` is a link too, and the last may point to no file yet.
    pub fn of(path: &Path) -> io::Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::Stdout);
        }
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            let is_folder = path.is_dir() || path.to_string_lossy().ends_with(is_separator);
            let Some(name) = path.file_name().filter(|_| !is_folder) else {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, "this names a folder, not a file"));
            };
            let folder = folder_of(&path).canonicalize()?;
            if Path::new("/dev/fd").canonicalize().is_ok_and(|descriptors| descriptors == folder) {
                return Ok(match name.to_str() {
                    Some("1") => Self::Stdout,
                    Some("2") => Self::Stderr,
                    _ => Self::Stream,
                });
            }
            // The descriptors of another process, such as the shell.
            if folder.starts_with("/proc") {
                return Ok(Self::Stream);
            }
            match path.read_link() {
                Ok(next) => path = folder.join(next),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}
