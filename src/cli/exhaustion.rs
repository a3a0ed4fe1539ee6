//! Ending with a message and the usual status of an error when memory or threads run out.

use super::BAD_INPUT;
use super::logging::tell_at_once;

/// What to tell the user when a thread cannot be started.
pub const NO_THREAD: &str = "a thread could not be started: memory or the allowance of threads ran out";

/// How the panics begin by which libraries report that something ran out, and what to tell the user instead.
const PANICS: [(&str, &str); 3] = [
    // From compact_str, which holds the names of items.
    ("Cannot allocate memory", "memory ran out"),
    // From the standard library.
    ("failed to spawn thread", NO_THREAD),
    // From rayon.
    ("The global thread pool has not been initialized", NO_THREAD),
];

/// Makes the process exit with [`BAD_INPUT`] where it would otherwise crash for want of memory.
pub fn exit_when_exhausted() {
    // When an allocation fails, Rust prints "memory allocation of N bytes failed" and aborts. Stable Rust has no
    // hook before that, and an allocator of our own would need unsafe code. The abort is a signal, though,
    // so one handler serves every allocation of every thread, those in dependencies too.
    #[cfg(unix)]
    {
        let always = std::sync::Arc::new(true.into());
        _ = signal_hook::flag::register_conditional_shutdown(
            signal_hook::consts::SIGABRT,
            BAD_INPUT.into(),
            always,
        );
    }
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let payload = panic.payload();
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        if let Some((_, what)) = PANICS.iter().find(|(start, _)| message.unwrap_or("").starts_with(start)) {
            tell_at_once(format_args!("error: {what}"));
            std::process::exit(BAD_INPUT.into());
        }
        usual_hook(panic);
    }));
}
