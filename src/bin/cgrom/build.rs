//! `cgrom build`.

use std::path::PathBuf;
use std::process::ExitCode;

use cgrom::Result;
use cgrom::host::printable;

use crate::{check, console};

/// Build a project: the ROM files, the order, C and Rust code, and a trace and picture of each screen
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cgrom build
  cgrom build examples/thermostat -o out
  cgrom build lcd/cgrom.toml -o build/lcd --depfile build/lcd.d")]
pub struct Args {
    #[command(flatten)]
    project: check::ProjectArgs,
    /// The folder to write to [default: out, beside the project file]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Replace files in the output folder that you wrote or edited
    #[arg(long)]
    force: bool,
    /// Also write a rule for Make or CMake that lists every input
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// The rule's only target, as Ninja needs [default: the files at the top of the output folder]
    #[arg(long, value_name = "FILE", requires = "depfile")]
    depfile_target: Option<PathBuf>,
}

/// Makes glibc's allocator keep the buffers of one preview for the next, which it does up to the
/// size of the largest block freed so far. Otherwise each preview takes a hundred page faults.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
}

pub fn run(args: Args) -> Result<ExitCode> {
    keep_freed_memory();
    let project = args.project.load()?;
    let checked = project.check();
    if check::tell(&checked) > 0 {
        return Ok(ExitCode::FAILURE);
    }
    let folder = args.output.unwrap_or_else(|| project.output_folder());
    let built = match args.force {
        true => checked.force_write(&folder)?,
        false => checked.write(&folder)?,
    };
    console::notes(built.notes());
    if let Some(depfile) = &args.depfile {
        built.write_depfile(depfile, args.depfile_target.as_deref())?;
    }
    let (top, screens): (Vec<PathBuf>, Vec<PathBuf>) = built
        .files()
        .partition(|file| file.parent() == Some(&folder));
    let mut names: Vec<String> = top
        .iter()
        .filter_map(|file| Some(file.file_name()?.display().to_string()))
        .collect();
    names.extend((!screens.is_empty()).then(|| format!("screens/ ({} files)", screens.len())));
    console::print(&printable(&format!(
        "Wrote to {}: {}\n",
        folder.display(),
        names.join(", ")
    )))?;
    if let Some(bytes) = built.table_bytes() {
        console::print(&format!(
            "The generated tables take {bytes} bytes of flash.\n"
        ))?;
    }
    Ok(ExitCode::SUCCESS)
}
