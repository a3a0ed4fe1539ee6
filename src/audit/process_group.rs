//! Runs a program so that neither it nor anything that it starts outlives the run.

use std::io::Result;
use std::process::{Child, Command, ExitStatus};

/// A running program. Dropping this ends it, with every process that it has started in its group.
pub struct Running {
    program: Child,
    #[cfg(unix)]
    _group: unix::ProcessGroup,
}

impl Running {
    /// Starts a program, in a new process group where there are such.
    pub fn start(mut command: Command) -> Result<Self> {
        Ok(Self {
            #[cfg(unix)]
            _group: unix::ProcessGroup::new_for(&mut command)?,
            program: command.spawn()?,
        })
    }

    /// How it ended, if it has.
    pub fn status(&mut self) -> Result<Option<ExitStatus>> {
        self.program.try_wait()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // These fail only if there is nothing left to end.
        _ = self.program.kill();
        _ = self.program.wait();
    }
}

#[cfg(unix)]
mod unix {
    use std::io::Result;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};
    use std::time::{Duration, Instant};

    use nix::sys::signal::{Signal, killpg};
    use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
    use nix::unistd::Pid;

    /// A process group, which ends when this is dropped or when rpcheck itself ends.
    ///
    /// If rpcheck is killed, nothing is dropped. So the group's leader is a shell that waits for the end of a
    /// pipe that only rpcheck holds, and then kills its own group.
    pub struct ProcessGroup {
        leader: Child,
    }

    impl ProcessGroup {
        /// Makes a group, which `command` will join when it starts.
        pub fn new_for(command: &mut Command) -> Result<Self> {
            // A wrapper may start the heap and not wait for it. Linux can hand such orphans to rpcheck, which then
            // learns their processor time.
            #[cfg(target_os = "linux")]
            let _ = nix::sys::prctl::set_child_subreaper(true);
            let leader = Command::new("/bin/sh")
                .args(["-c", "read -r line; kill -s KILL 0"])
                .process_group(0)
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
            command.process_group(leader.id().cast_signed());
            Ok(Self { leader })
        }
    }

    impl Drop for ProcessGroup {
        fn drop(&mut self) {
            // These fail only if there is nothing left to end.
            let group = self.leader.id().cast_signed();
            _ = killpg(Pid::from_raw(group), Signal::SIGKILL);
            _ = self.leader.wait();
            // Collects the orphans. One that cannot be killed is not waited for.
            let deadline = Instant::now() + Duration::from_secs(1);
            while let Ok(status) = waitpid(Pid::from_raw(-group), Some(WaitPidFlag::WNOHANG)) {
                if status == WaitStatus::StillAlive {
                    if Instant::now() > deadline {
                        break;
                    }
                    std::thread::sleep(Duration::from_millis(1));
                }
            }
        }
    }
}
