//! Starting the binary, under the emulator that the tests themselves run in, if any.

use std::process::Command;

pub fn vorofluid() -> Command {
    let binary = env!("CARGO_BIN_EXE_vorofluid");
    // qemu, unlike Wine, does not take on the programs that its own starts.
    match std::env::var("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER") {
        Ok(runner) if cfg!(target_arch = "aarch64") => {
            let mut words = runner.split_whitespace().chain([binary]);
            let mut command = Command::new(words.next().unwrap());
            command.args(words);
            command
        }
        _ => Command::new(binary),
    }
}
