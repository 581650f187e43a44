//! The programs of `benches/size/firmware` on a Cortex-M0: their flash, their stack under QEMU,
//! and what their bus shows on the simulator. `.ci/size-check` prints the table.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use cgrom::bus::{ChipSelect, Interface, Register, Transfer, Write};
use cgrom::chip::{Chip, Panel, Simulator};
use cgrom::rom::tables::HD44780_A00;

const TARGET: &str = "thumbv6m-none-eabi";

struct Job {
    program: &'static str,
    shows: &'static [&'static str],
    /// Bytes of flash and of stack. Another crate's program has no budget.
    budget: Option<(usize, usize)>,
}

const JOBS: [Job; 5] = [
    Job {
        program: "peer",
        shows: &["Hello"],
        budget: None,
    },
    Job {
        program: "subset",
        shows: &["Włączony"],
        budget: Some((3_000, 720)),
    },
    Job {
        program: "hello",
        shows: &["Hello"],
        budget: Some((10_000, 950)),
    },
    Job {
        program: "show",
        shows: &["Włączony"],
        budget: Some((24_000, 3_600)),
    },
    Job {
        program: "manual",
        shows: &["Włączony", "21 °C"],
        budget: Some((27_000, 3_600)),
    },
];

fn output(command: &mut Command) -> Vec<u8> {
    let output = (command.output()).unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {complaint}");
    output.stdout
}

fn text(command: &mut Command) -> String {
    String::from_utf8(output(command)).unwrap()
}

/// Builds with Debian's Rust, which has the source of `core`, and returns the folder of the programs.
fn build() -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = root.join("target/size");
    output(
        Command::new("/usr/bin/cargo")
            .args(["build", "--release", "-Zbuild-std=core", "--target", TARGET])
            .current_dir(root.join("benches/size/firmware"))
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_DIR", &folder)
            .env("CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER", "ld.lld-19")
            .env_remove("RUSTFLAGS"),
    );
    folder.join(TARGET).join("release")
}

/// Code and constants, without the board's start-up code.
fn flash(program: &Path) -> usize {
    let sections = text(Command::new("arm-none-eabi-size").arg("-A").arg(program));
    let size = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [".text" | ".rodata", bytes, _] => bytes.parse().unwrap(),
        _ => 0,
    };
    sections.lines().map(size).sum()
}

/// The bytes that a program sends to the backpack, and the bytes of stack that it uses.
fn run(program: &Path) -> (Vec<u8>, usize) {
    let mut sent = output(
        Command::new("timeout")
            .args([
                "60",
                "qemu-system-arm",
                "-M",
                "microbit",
                "-display",
                "none",
            ])
            .args(["-chardev", "stdio,id=host", "-semihosting-config"])
            .args(["enable=on,target=native,chardev=host", "-kernel"])
            .arg(program),
    );
    let stack = sent.split_off(sent.len() - 2);
    (sent, u16::from_le_bytes([stack[0], stack[1]]).into())
}

/// Plays the states of a common backpack's port into a chip, and counts the strobes.
fn replay(ports: &[u8]) -> (Simulator, usize) {
    const RS: u8 = 1 << 0;
    const E: u8 = 1 << 2;
    let panel = Panel::new(Chip::Hd44780);
    let mut chip = Simulator::with_interface(panel, Interface::Parallel4).unwrap();
    let strobes = ports.windows(2).filter(|pair| pair[0] & !pair[1] & E != 0);
    for pair in strobes.clone() {
        let transfer = Transfer {
            chip: ChipSelect::First,
            register: [Register::Command, Register::Data][usize::from(pair[0] & RS)],
            bits: pair[0] >> 4,
        };
        assert_eq!(chip.transfer(transfer), None);
    }
    (chip, strobes.count())
}

#[test]
#[ignore = "needs Debian's cargo-web, rust-web-src, lld-19, binutils-arm-none-eabi and qemu-system-arm"]
fn each_program_shows_its_text_within_its_budget() {
    let (folder, mut over_budget) = (build(), Vec::new());
    println!("| Program | Flash | Stack | Strobes |\n|---|--:|--:|--:|");
    for Job {
        program: name,
        shows,
        budget,
    } in JOBS
    {
        let program = folder.join(name);
        let (flash, (ports, stack)) = (flash(&program), run(&program));
        let (mut chip, strobes) = replay(&ports);
        if budget.is_none() {
            // The peer starts with its cursor on.
            chip.write(Write::command(0x0C));
        }
        println!("| `{name}` | {flash} | {stack} | {strobes} |");
        crate::assert_text(
            &chip.screen(Some(HD44780_A00), Duration::ZERO),
            HD44780_A00,
            shows,
        );
        let symbols = text(Command::new("arm-none-eabi-nm").arg(&program));
        let others = ["sed1200", "sed123x", "sed124x", "sed1520"];
        assert_eq!(
            others.iter().find(|&family| symbols.contains(family)),
            None,
            "{name}"
        );
        if let Some(budget) = budget.filter(|budget| flash > budget.0 || stack > budget.1) {
            over_budget.push(format!("{name} takes {:?} of {budget:?}", (flash, stack)));
        }
    }
    assert!(over_budget.is_empty(), "flash and stack: {over_budget:#?}");
}
