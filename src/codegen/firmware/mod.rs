//! `lcd.h`, `lcd.c` and `lcd.rs`: a project as tables, with a small runtime that reads them.
//!
//! Each text becomes a list of atoms (`transcript`), which are numbered (`atom`) and compressed
//! (`store`). A medium (`cells` or `dots`) says how each atom looks. The runtimes in `c/` and `rust/`
//! know no chip: its commands are in the tables, which are made by running its sequencer (`script`).

mod atom;
mod c;
mod cells;
mod controls;
mod dots;
mod field;
mod lists;
mod medium;
mod names;
mod repertoire;
mod rust;
mod script;
mod store;
mod table;
mod template;
mod transcript;
mod wiring;

use crate::host::wording::comment;
use crate::host::{Error, ErrorKind, Note, Result};
use crate::messages::PluralRule;
use crate::project::{Compiled, Target};
use atom::{Alphabet, Atom};
use cells::Cells;
use controls::Controls;
use dots::Dots;
use medium::{Grid, Medium};
use names::{Case, Named};
use script::Script;
use table::Tables;
use template::Template;

/// A project, ready to be written as C or Rust.
pub(crate) struct Firmware<'a> {
    compiled: &'a Compiled<'a>,
    tables: Tables,
    grid: Grid,
    controls: Controls,
    /// By their numbers in the table of plurals.
    plural_rules: Vec<&'a PluralRule>,
}

/// The warning for a version 1 project whose identifiers version 2 would change. It makes no tables.
pub(crate) fn names_warning(compiled: &Compiled<'_>) -> Option<Note> {
    let lists = [
        (compiled.ids, Named::Messages),
        (compiled.languages, Named::Others),
        (compiled.field_names, Named::Others),
    ];
    names::warning(&lists, compiled.version).map(Note::warning)
}

impl<'a> Firmware<'a> {
    pub fn new(compiled: &'a Compiled<'a>) -> Result<Self> {
        check_size(compiled)?;
        let (mut tables, mut steps) = (Tables::default(), Vec::new());
        let sequencer = &compiled.initialise(&mut |step| steps.push(step))?;
        let start = Script::of(compiled.panel, &steps);
        tables.add(start.table("start", "The script that initialises the chip: runs of writes as count, flags and byte, up to a 0.")?);
        // Only a chip with an LCD supply of its own can do without its pauses, which wait for that supply.
        let may_hurry = compiled.panel.chip().contrast_steps() > 0;
        tables
            .template
            .switch("pauses", start.has_pauses())
            .switch("optional_pauses", start.has_pauses() && may_hurry)
            .switch("lone_nibbles", start.has_lone_nibbles())
            .switch("pair", compiled.panel.controllers() == 2);
        let grid = match compiled.target {
            Target::Rom(rom) => {
                add_texts(&mut tables, compiled, Cells::new(compiled, rom, sequencer)?)?
            }
            Target::Graphic(typeface) => add_texts(
                &mut tables,
                compiled,
                Dots {
                    compiled,
                    typeface,
                    sequencer,
                },
            )?,
        };
        lists::add_menus(&mut tables, compiled, grid);
        let plural_rules = lists::add_plurals(&mut tables, compiled);
        let controls = Controls::new(sequencer, &mut tables)?;
        tables.finish();
        Ok(Self {
            compiled,
            tables,
            grid,
            controls,
            plural_rules,
        })
    }

    /// What it takes of a microcontroller, for the report.
    #[cfg(feature = "std")]
    pub fn cost(&self) -> serde_json::Value {
        /// Keys that reports have always had, whether or not there is such a table.
        const KEPT: [&str; 6] = ["screens", "strings", "scripts", "modes", "uploads", "turn"];
        let sizes = self.tables.iter().map(|table| (table.name, table.len()));
        let is_absent = |name: &&str| self.tables.iter().all(|table| table.name != *name);
        let absent = KEPT.into_iter().filter(is_absent).map(|name| (name, 0));
        let tables = sizes
            .chain(absent)
            .map(|(name, bytes)| (name.to_owned(), bytes.into()));
        serde_json::json!({
            "table_bytes": self.table_bytes(),
            "tables": tables.collect::<serde_json::Map<_, _>>(),
            "state_bytes": self.c_state_bytes(),
        })
    }

    /// The flash that the tables take, beside the code, if firmware makes every call.
    pub fn table_bytes(&self) -> usize {
        self.tables.bytes()
    }

    fn identifiers<S: AsRef<str>>(&self, names: &[S], case: Case, named: Named) -> Vec<String> {
        names::identifiers(names, case, named, self.compiled.version)
    }

    /// The bytes that hold any atom that a cell can show.
    fn cell_bytes(&self) -> usize {
        table::bytes_for(self.tables.get("FIRST_UNSEEN") - 1)
    }

    /// In bytes of UTF-8.
    fn longest_text(&self) -> usize {
        let lengths = self.compiled.texts.iter().map(|text| text.logical.len());
        lengths.max().unwrap_or(0)
    }

    fn menu_names(&self) -> Vec<String> {
        self.compiled
            .menus
            .iter()
            .map(|menu| menu.name.clone())
            .collect()
    }

    /// The names and characters of the icons that can be printed.
    fn icons(&self) -> (Vec<&str>, Vec<char>) {
        let is_icon = |character: char| !character.is_ascii() && !character.is_alphanumeric();
        let Compiled {
            fonts, characters, ..
        } = self.compiled;
        fonts
            .icons()
            .filter(|&(_, character)| {
                is_icon(character) && characters.binary_search(&character).is_ok()
            })
            .unzip()
    }

    /// What the templates of both languages use. `mark` starts a line of the comment on the wiring.
    fn template(&self, mark: &str) -> Template {
        let Compiled {
            part,
            panel,
            interface,
            reserved_slots,
            ..
        } = *self.compiled;
        let execution = wiring::execution_micros(panel.chip());
        let wiring = comment(mark, &wiring::describe(panel.chip(), interface));
        let mut template = self.tables.template.clone();
        template
            .value(
                "title",
                format!(
                    "{}, {}, on the {interface} bus",
                    part.name(),
                    panel.glass().name()
                ),
            )
            .value("wiring", wiring.replace(" \n", "\n"))
            .value("register_pin", wiring::register_pin(panel.chip()))
            .value("second_chip", wiring::second_chip(panel))
            .value("execution", execution)
            .value("lines", self.grid.lines)
            .value("columns", self.grid.columns)
            .value("own_glyphs", reserved_slots)
            .switch("execution", execution > 0)
            .switch("own_glyphs", reserved_slots > 0)
            .switch("icons", !self.icons().0.is_empty());
        template
    }
}

/// Tables number messages and fields in 16 bits.
fn check_size(compiled: &Compiled<'_>) -> Result<()> {
    let most = usize::from(u16::MAX);
    if compiled.ids.len().max(compiled.field_names.len()) <= most {
        return Ok(());
    }
    let cause = format!("generated code holds at most {most} messages and as many fields");
    Err(Error::new(ErrorKind::DoesNotFit, cause)
        .with_help("split the project in two, each with a `prefix`"))
}

/// Adds the texts, what can be printed, and how all of that looks.
fn add_texts(
    tables: &mut Tables,
    compiled: &Compiled<'_>,
    mut medium: impl Medium,
) -> Result<Grid> {
    let grid = medium.grid();
    let (texts, formats) = transcript::transcribe(compiled, &mut medium);
    let repertoire = medium.repertoire();
    let printed = repertoire.iter().flat_map(|(_, atoms)| atoms);
    let alphabet = Alphabet::new(
        texts
            .iter()
            .flatten()
            .chain(printed)
            .copied()
            .chain(medium.own_atoms()),
    )?;
    alphabet.add_to(tables, &formats);
    field::add_to(tables, compiled, &formats, grid.lines);
    repertoire::add_to(tables, &alphabet, &repertoire);
    medium.add_to(tables, &alphabet)?;
    let numbers = |text: &Vec<Atom>| {
        text.iter()
            .map(|&atom| alphabet.number(atom) as u16)
            .collect()
    };
    store::add_to(
        tables,
        compiled,
        &Vec::from_iter(texts.iter().map(numbers)),
        alphabet.len(),
    );
    tables
        .constant("PITCH", grid.pitch)
        .constant("DIGIT_WIDTH", grid.digit_width);
    Ok(grid)
}

/// Users' text on one line, for a comment.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\n', "\" \""))
}
