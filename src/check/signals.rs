//! What Ctrl-C and SIGTERM do. Until something here is called, they have their usual effect.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// Whether a run is under way that can stop early and still report.
static CAN_STOP_EARLY: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// A signal ends the process only once it has this lock.
static ENDING: Mutex<()> = Mutex::new(());

/// The exit status by which shells report Ctrl-C.
const ENDED_BY_CTRL_C: i32 = 130;

/// From now on Ctrl-C asks the run to stop, and a second one ends the process.
pub fn let_ctrl_c_ask_to_stop() {
    CAN_STOP_EARLY.store(true, Ordering::Relaxed);
    listen();
}

/// Whether Ctrl-C has asked the run to stop.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Runs a short step. A signal that arrives meanwhile takes effect after it.
pub fn uninterrupted<T>(step: impl FnOnce() -> T) -> T {
    listen();
    let _ending = lock_ending();
    step()
}

fn lock_ending() -> MutexGuard<'static, ()> {
    ENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_ctrl_c() {
    let only_asks = CAN_STOP_EARLY.load(Ordering::Relaxed) && !INTERRUPTED.swap(true, Ordering::Relaxed);
    if !only_asks {
        let _ending = lock_ending();
        std::process::exit(ENDED_BY_CTRL_C);
    }
}

fn listen() {
    static STARTED: Once = Once::new();
    STARTED.call_once(start_listener);
}

/// If the listener cannot be started, the signals keep their usual effect.
#[cfg(unix)]
fn start_listener() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let (ready, is_ready) = std::sync::mpsc::channel();
    _ = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
        _ = ready.send(());
        for signal in &mut signals {
            if signal == SIGINT && CAN_STOP_EARLY.load(Ordering::Relaxed) {
                on_ctrl_c();
            } else {
                let _ending = lock_ending();
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
    _ = is_ready.recv();
}

#[cfg(not(unix))]
fn start_listener() {
    _ = ctrlc::set_handler(on_ctrl_c);
}
