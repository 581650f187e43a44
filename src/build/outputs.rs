//! The files of a build.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::folder::Staging;
use super::names::ScreenNames;
use super::{Proven, depfile};
use crate::codegen::firmware::Firmware;
use crate::host::{Note, Result, files};
use crate::project::manifest::Output;
use crate::project::{Checked, CompiledScreen, Project};
use crate::rom::TableBuf;
use crate::{font, order};

pub(super) const REPORT: &str = "report.json";
pub(super) const ROM_FILES: [(&str, &str); 5] = [
    ("rom.bin", "bin"),
    ("rom.hex", "ihex"),
    ("rom.srec", "srec"),
    ("rom.toml", "table"),
    ("rom.cgrom", "pack"),
];
pub(super) const OTHER_FILES: [&str; 7] = [
    "screens.html",
    "order.pdf",
    "order.html",
    "lcd.h",
    "lcd.c",
    "lcd.rs",
    REPORT,
];

/// The CRC-32 of each file, by its path in the output folder.
pub(super) type Checksums = BTreeMap<String, u32>;

/// What a build has written.
#[derive(Clone, Debug)]
pub struct Built {
    folder: PathBuf,
    names: Vec<String>,
    inputs: Vec<PathBuf>,
    notes: Vec<Note>,
    table_bytes: Option<usize>,
}

impl Built {
    /// Every file, in order of name.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.names.iter().map(|name| self.folder.join(name))
    }

    /// What there is to say beyond the notes of the check.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The flash that the tables of the generated code take, if any was written. The code itself comes on top.
    pub fn table_bytes(&self) -> Option<usize> {
        self.table_bytes
    }

    /// Writes a rule for Make, CMake or Ninja that makes `target` depend on every input.
    ///
    /// Without a target the rule is for all the files at the top of the output folder.
    ///
    /// # Errors
    ///
    /// If the path is an input or an output, if Make could not spell a file's name, or if writing fails.
    pub fn write_depfile(&self, path: impl AsRef<Path>, target: Option<&Path>) -> Result<()> {
        let outputs: Vec<PathBuf> = self
            .names
            .iter()
            .filter(|name| !name.contains('/'))
            .map(|name| self.folder.join(name))
            .collect();
        files::guard_inputs(path.as_ref(), &[&self.inputs[..], &outputs].concat())?;
        let targets = target.map_or(outputs, |target| vec![target.to_owned()]);
        files::write_atomically(
            path.as_ref(),
            depfile::rule(&targets, &self.inputs)?.as_bytes(),
        )
    }
}

impl Project {
    /// Checks the project and writes its outputs to a folder.
    ///
    /// # Errors
    ///
    /// As for [`Checked::write`]. One error lists every fault of the check.
    pub fn build(&self, folder: impl AsRef<Path>) -> Result<Built> {
        self.check().write(folder)
    }
}

impl Checked<'_> {
    /// Adds what an order would have to say, if there is to be one.
    pub(super) fn review_order(&mut self) -> Result<()> {
        if !self.outputs.contains(&Output::Order) || self.errors().next().is_some() {
            return Ok(());
        }
        let mut notes = Vec::new();
        let verdict = order::review(&self.compiled()?, &mut notes);
        self.findings.notes(notes);
        verdict
    }

    /// Writes the outputs to a folder, unless there are errors.
    ///
    /// First every screen is simulated on the ROM image and compared with the fonts. If anything
    /// fails, the folder stays as it was. Stale files of an earlier build go, and other files stay.
    ///
    /// # Errors
    ///
    /// The errors of the check; or a file in the way that is an input, read-only, or the user's own work.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<Built> {
        self.write_to(folder.as_ref(), false)
    }

    /// Like [`write`](Self::write), but replaces files with the outputs' names that the user wrote or edited.
    ///
    /// # Errors
    ///
    /// The errors of the check; or a file in the way that is an input or read-only.
    pub fn force_write(&self, folder: impl AsRef<Path>) -> Result<Built> {
        self.write_to(folder.as_ref(), true)
    }

    fn write_to(&self, folder: &Path, force: bool) -> Result<Built> {
        let inputs = self.project.inputs();
        let proven = self.prove()?;
        let mut notes = Vec::new();
        let names = ScreenNames::new(self);
        let has_code = self.outputs.contains(&Output::C) || self.outputs.contains(&Output::Rust);
        let firmware = has_code
            .then(|| Firmware::new(&proven.compiled))
            .transpose()?;
        let staging = Staging::begin(folder)?;
        let (top, checksums) = rayon::join(
            || self.top_files(&proven, firmware.as_ref(), &mut notes),
            || self.stage_screens(&proven, &names, &staging),
        );
        let (mut top, mut checksums) = (top?, checksums?);
        self.spare_frozen_table(folder, &mut top, &mut notes);
        if !checksums.is_empty() {
            notes.extend(names.note());
        }
        for (name, bytes) in &top {
            checksums.insert((*name).to_owned(), staging.write(name, bytes)?);
        }
        let report = self.report(
            &proven.compiled,
            &proven.image,
            &names,
            &checksums,
            firmware.as_ref().map(Firmware::cost).into(),
        );
        checksums.insert(REPORT.to_owned(), staging.write(REPORT, report.as_bytes())?);
        notes.extend(staging.commit(&checksums, inputs, force)?);
        Ok(Built {
            folder: folder.to_owned(),
            names: checksums.into_keys().collect(),
            inputs: inputs.to_vec(),
            notes,
            table_bytes: firmware.as_ref().map(Firmware::table_bytes),
        })
    }

    fn top_files(
        &self,
        proven: &Proven<'_>,
        firmware: Option<&Firmware<'_>>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<(&'static str, Vec<u8>)>> {
        let (compiled, mut files) = (&proven.compiled, Vec::new());
        if let Some(rom) = self.rom().filter(|_| self.outputs.contains(&Output::Rom)) {
            // That an image holds no characters or names is no news here, since the table is written beside it.
            for (name, format) in ROM_FILES {
                files.push((
                    name,
                    font::write_table(&rom.table, format, &mut Vec::new())?,
                ));
            }
            let warning = "the ROM files hold stand-in dots, which are not the factory's";
            notes.extend(
                rom.table
                    .as_table()
                    .has_stand_ins()
                    .then(|| Note::warning(warning)),
            );
        }
        if self.outputs.contains(&Output::Order) {
            let order = order::Order::new(compiled, &proven.image)?;
            let (pdf, html) = rayon::join(|| order.pdf(), || order.html());
            files.extend([("order.pdf", pdf), ("order.html", html?.into_bytes())]);
        }
        if self.outputs.contains(&Output::Previews) && !compiled.screens.is_empty() {
            files.push(("screens.html", order::screens_page(compiled)?.into_bytes()));
        }
        if let Some(firmware) = firmware.filter(|_| self.outputs.contains(&Output::C)) {
            files.extend([
                ("lcd.h", firmware.c_header().into_bytes()),
                ("lcd.c", firmware.c_source().into_bytes()),
            ]);
        }
        if let Some(firmware) = firmware.filter(|_| self.outputs.contains(&Output::Rust)) {
            files.push(("lcd.rs", firmware.rust().into_bytes()));
        }
        Ok(files)
    }

    /// Leaves out the ROM file that a frozen mask is read from, when that lies in the output folder.
    fn spare_frozen_table(
        &self,
        folder: &Path,
        files: &mut Vec<(&'static str, Vec<u8>)>,
        notes: &mut Vec<Note>,
    ) {
        let table = self
            .project
            .manifest
            .table
            .as_ref()
            .map(|table| self.project.folder.join(&table.name));
        files.retain(|(name, _)| {
            let is_table = files::guard_inputs(&folder.join(name), table.as_slice()).is_err();
            let text = "it is the project's table, and stays as it is; keep a copy outside the output folder";
            notes.extend(is_table.then(|| Note::new(text).in_file(folder.join(name).display())));
            !is_table
        });
    }

    fn stage_screens(
        &self,
        proven: &Proven<'_>,
        names: &ScreenNames,
        staging: &Staging,
    ) -> Result<Checksums> {
        let Proven {
            compiled, silicon, ..
        } = proven;
        let (traces, previews) = (
            self.outputs.contains(&Output::Traces),
            self.outputs.contains(&Output::Previews),
        );
        let stage = |screen: &CompiledScreen| -> Result<Vec<(String, u32)>> {
            let recording = compiled.record(&screen.content)?;
            let title = format!(
                "{} ({}) on {}\n{}",
                compiled.name(screen.subject),
                compiled.languages[screen.language],
                compiled.part.name(),
                screen.text
            );
            let trace = traces.then(|| ("trace", recording.trace(&title).into_bytes()));
            let picture = || {
                let sample = screen.sample.as_ref().map(|sample| compiled.record(sample));
                let shown = sample.transpose()?.unwrap_or(recording);
                shown
                    .capture(silicon.as_ref().map(TableBuf::as_table))
                    .png()
            };
            let preview = previews.then(picture).transpose()?.map(|png| ("png", png));
            let written = trace.into_iter().chain(preview).map(|(extension, bytes)| {
                let name = format!("{}.{extension}", names.stem(screen));
                staging
                    .write(&name, &bytes)
                    .map(|checksum| (name, checksum))
            });
            written.collect()
        };
        let staged: Vec<_> = compiled
            .screens
            .par_iter()
            .filter(|_| traces || previews)
            .map(stage)
            .collect::<Result<_>>()?;
        Ok(staged.into_iter().flatten().collect())
    }
}
