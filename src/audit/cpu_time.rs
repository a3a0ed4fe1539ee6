//! Processor time, which unlike the time on the clock changes little when the machine is busy.
//! Where the system does not tell it, time is not judged.

use std::time::Duration;

/// The time so far of this thread.
pub fn of_this_thread() -> Option<Duration> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    return nix::time::ClockId::CLOCK_THREAD_CPUTIME_ID.now().ok().map(Duration::from);
    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    None
}

/// The time of all programs that this process has started and seen end, with that of theirs.
pub fn of_ended_programs() -> Option<Duration> {
    #[cfg(unix)]
    {
        use nix::sys::resource::{UsageWho, getrusage};
        use nix::sys::time::TimeValLike;

        let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
        let time = usage.user_time() + usage.system_time();
        time.num_microseconds().try_into().ok().map(Duration::from_micros)
    }
    #[cfg(not(unix))]
    None
}

/// Does some work, and returns its result with how far a clock has moved meanwhile.
pub fn timed<T>(clock: fn() -> Option<Duration>, work: impl FnOnce() -> T) -> (T, Option<Duration>) {
    let start = clock();
    let result = work();
    (result, start.zip(clock()).map(|(start, end)| end.saturating_sub(start)))
}
