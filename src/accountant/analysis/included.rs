//! The files that an analysis file includes by their paths.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result, bail, quoted};
use crate::trace::input::{Input, MAX_LINE};

/// The most times that one analysis may include a file. Files that include each other twice would else take for ever.
const MOST_INCLUSIONS: usize = 100;

/// Whether a name in `include` or `--analysis` is the path of a file. No built-in name has any of these signs.
pub fn is_path(name: &str) -> bool {
    name.contains(['/', '\\', '.'])
}

/// The included files of one analysis.
#[derive(Default)]
pub struct IncludedFiles {
    /// Every file that has been opened.
    pub all: Vec<PathBuf>,
    /// The files that are being read, the outermost first.
    open: Vec<PathBuf>,
}

impl IncludedFiles {
    /// Returns the path and the text of the file that `name` stands for in `folder`. It is open until [`Self::close`].
    pub fn open(&mut self, folder: Option<&Path>, name: &str) -> Result<(PathBuf, String)> {
        let Some(folder) = folder else {
            bail!("{} is a path, which only an analysis that is read from a file can include", quoted(name));
        };
        let path = folder.join(name);
        let unreadable = |why: String| Error::new(format!("cannot include `{}`: {why}", path.display()));
        let real_path = path.canonicalize().map_err(|error| unreadable(error.to_string()))?;
        if !real_path.is_file() {
            return Err(unreadable("it is no regular file".to_owned()));
        }
        if self.open.contains(&real_path) {
            return Err(unreadable("it includes itself, perhaps through other files".to_owned()));
        }
        if self.all.len() == MOST_INCLUSIONS {
            return Err(unreadable(format!("an analysis includes at most {MOST_INCLUSIONS} files")));
        }
        let text = Input::open(&path)?.into_text(MAX_LINE)?;
        self.all.push(real_path.clone());
        self.open.push(real_path);
        Ok((path, text))
    }

    /// Notes that the file which was opened last has been read.
    pub fn close(&mut self) {
        self.open.pop();
    }

    /// The folder of the included file that is being read, if one is.
    pub fn innermost_folder(&self) -> Option<&Path> {
        self.open.last()?.parent()
    }
}
