//! Telling whether two paths are one file.

use std::path::{Path, PathBuf};

use super::Destination;

/// What all names of one file or pipe have in common. A terminal, a socket or `/dev/null` has no identity,
/// since it can serve as input and as several outputs at once.
#[derive(PartialEq, Eq)]
pub enum Identity {
    /// The device and the number of the file on it, which hard links share.
    #[cfg(unix)]
    Inode(u64, u64),
    /// The path without links, where there is no such number.
    Path(PathBuf),
}

impl Identity {
    /// The identity of a file to be read. `-` is standard input.
    pub fn of_input(path: &Path) -> Option<Self> {
        if path.as_os_str() == "-" { Self::of_stream(std::io::stdin()) } else { Self::of_existing(path) }
    }

    /// The identity of a file to be written, which need not exist yet. `-` is standard output.
    pub fn of_output(path: &Path) -> Option<Self> {
        match Destination::of(path).ok()? {
            Destination::Stdout => Self::of_stream(std::io::stdout()),
            Destination::File(target) if !target.exists() => Some(Self::Path(target)),
            _ => Self::of_existing(path),
        }
    }
}

#[cfg(unix)]
impl Identity {
    fn of_existing(path: &Path) -> Option<Self> {
        Self::of_metadata(&path.metadata().ok()?)
    }

    fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        let file = std::fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Self::of_metadata(&file.metadata().ok()?)
    }

    fn of_metadata(metadata: &std::fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};

        (metadata.is_file() || metadata.file_type().is_fifo())
            .then(|| Self::Inode(metadata.dev(), metadata.ino()))
    }
}

#[cfg(not(unix))]
impl Identity {
    fn of_existing(path: &Path) -> Option<Self> {
        path.canonicalize().ok().filter(|path| path.is_file()).map(Self::Path)
    }

    fn of_stream<S>(_stream: S) -> Option<Self> {
        None
    }
}
