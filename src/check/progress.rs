//! How far a long run has come, and whether the user has asked it to stop.

use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::signals;

/// Whatever bar is on the screen.
static SCREEN: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Wipes the bar, runs `write` and draws the bar again, so that a line on stderr is not mixed with it.
pub fn with_bar_hidden<T>(write: impl FnOnce() -> T) -> T {
    SCREEN.suspend(write)
}

/// A bar on stderr, which shows only on a terminal and is wiped when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// Starts a bar. From now on Ctrl-C asks the run to stop, and a second one ends the process.
    pub fn start(length: u64) -> Self {
        signals::let_ctrl_c_ask_to_stop();
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}, about {eta} left");
        let bar =
            SCREEN.add(ProgressBar::new(length).with_style(style.unwrap_or(ProgressStyle::default_bar())));
        bar.enable_steady_tick(Duration::from_millis(200));
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// Progress that is shown to nobody.
    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    /// Moves the bar on.
    pub fn advance(&self, amount: u64) {
        self.0.inc(amount);
    }

    /// Moves the bar to a position.
    pub fn reach(&self, position: u64) {
        self.0.set_position(position);
    }

    /// Whether Ctrl-C has been pressed.
    pub fn is_interrupted(&self) -> bool {
        signals::is_interrupted()
    }
}
