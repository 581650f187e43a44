//! `cgrom check`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::process::ExitCode;

use cgrom::Result;
use cgrom::project::{self, Checked, Project};

use crate::console;

/// List every overflow, missing glyph and substitution in a project, and the stock parts that would serve
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cgrom check
  cgrom check examples/thermostat --json")]
pub struct Args {
    #[command(flatten)]
    project: ProjectArgs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct ProjectArgs {
    /// The project's folder or file
    #[arg(default_value = ".")]
    project: PathBuf,
    /// Take only these languages, such as en,de; messages keep their numbers
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    languages: Vec<String>,
}

impl ProjectArgs {
    pub fn load(&self) -> Result<Project> {
        let mut project = Project::load(&self.project)?;
        if !self.languages.is_empty() {
            project.select_languages(&self.languages)?;
        }
        Ok(project)
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let loaded = args.project.load();
    if let (Err(error), true) = (&loaded, args.json) {
        console::print(&project::failure_json(error))?;
    }
    // Freeing a large project piece by piece would add a tenth to the time.
    let project = ManuallyDrop::new(loaded?);
    let checked = ManuallyDrop::new(project.check());
    if args.json {
        console::print(&checked.to_json())?;
        return Ok(checked
            .errors()
            .next()
            .map_or(ExitCode::SUCCESS, |_| ExitCode::FAILURE));
    }
    console::notes(&checked.look_alikes());
    let errors = tell(&checked);
    let verdict = match errors {
        0 => "Every screen fits.".to_owned(),
        1 => "The check found 1 error.".to_owned(),
        _ => format!("The check found {errors} errors."),
    };
    let lines = std::iter::once(verdict)
        .chain(checked.screenfuls())
        .chain(checked.stock_parts());
    console::print(&lines.map(|line| line + "\n").collect::<String>())?;
    Ok(if errors == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// Prints the notes and then the errors, and returns how many errors there are.
pub fn tell(checked: &Checked<'_>) -> usize {
    console::notes(&checked.notes());
    checked.errors().inspect(console::error).count()
}
