//! All that the project has to show, whatever the ROM: its texts, menus and run-time characters.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::fields::{self, FieldTable};
use super::passage::{self, Passage, distinct, listed};
use super::{Finding, Findings, Scope, agreement};
use crate::host::hashing::CharSet;
use crate::host::{Error, ErrorKind};
use crate::messages::markup::Marked;
use crate::project::Project;
use crate::project::manifest::Given;

pub struct Script {
    /// In the order of the catalogue.
    passages: Vec<Passage>,
    messages: usize,
    pub fields: FieldTable,
    /// In the order of the project file.
    pub menus: Vec<Menu>,
    /// What ends every page but the last.
    pub marker: Vec<char>,
    /// The `characters` key, sorted.
    pub extra: Vec<char>,
    /// What any language may show, sorted.
    pub characters: Vec<char>,
}

pub struct Menu {
    /// Places among the ids.
    pub items: Vec<usize>,
    pub indent: u8,
    pub cursor: Vec<char>,
}

impl Menu {
    /// Each run of items that the glass can show.
    pub fn views(&self, rows: u8) -> impl Iterator<Item = &[usize]> {
        self.items.windows(self.items.len().clamp(1, rows.into()))
    }
}

impl Script {
    pub fn read(project: &Project, findings: &mut Findings<'_>) -> Self {
        let (manifest, catalogue) = (&project.manifest, &project.catalogue);
        let messages = catalogue.ids.len();
        let texts = catalogue.messages.par_iter().enumerate();
        let marked: Vec<Marked> = texts
            .clone()
            .map(|(number, source)| passage::parse(project, number % messages, &source.text))
            .collect();
        let fields = FieldTable::read(project, &marked, findings);
        let passages = texts.zip(marked).map(|((number, source), marked)| {
            let place = (number / messages, number % messages);
            Passage::new(project, &fields, place, &source.text, marked)
        });
        let characters = |given: &Option<Given<String>>, findings: &mut Findings<'_>| {
            given
                .as_ref()
                .map_or(Vec::new(), |given| listed(project, given, findings))
        };
        let menus = manifest.menus.iter().map(|menu| Menu {
            items: fields::find_ids(project, &menu.items, "menu", findings),
            indent: menu.indent,
            cursor: distinct(characters(&menu.cursor, findings)),
        });
        let mut script = Self {
            passages: passages.collect(),
            messages,
            menus: menus.collect(),
            fields,
            marker: characters(&manifest.page_marker, findings),
            extra: distinct(characters(&manifest.characters, findings)),
            characters: Vec::new(),
        };
        script.characters = script.characters_in(project, 0..catalogue.languages.len());
        script.review(project, findings);
        script
    }

    fn review(&self, project: &Project, findings: &mut Findings<'_>) {
        let passages = self.passages.par_iter();
        let faults: Vec<Vec<Finding>> = passages
            .map(|passage| self.faults(project, passage))
            .collect();
        for (passage, faults) in self.passages.iter().zip(faults) {
            for finding in faults {
                findings.on_screen(Scope::text(passage.language, passage.message), finding);
            }
        }
        let has_rom_to_write = project.manifest.mask.is_some() || project.manifest.table.is_some();
        if self.passages.is_empty() && self.extra.is_empty() && !has_rom_to_write {
            let cause = "the project has no messages and no mask, so there is nothing to build";
            let help = "add messages = [\"messages.csv\"], with a header such as id,en and a row for each screen";
            findings.project_error(Error::new(ErrorKind::Missing, cause).with_help(help));
        }
    }

    /// What is wrong with a text before it is laid out.
    pub fn faults(&self, project: &Project, passage: &Passage) -> Vec<Finding> {
        let mut faults = passage.faults(project);
        faults.extend(agreement::faults(project, self, passage));
        faults
    }

    /// A message in a language, both by their places in the catalogue.
    pub fn passage(&self, language: usize, message: usize) -> &Passage {
        &self.passages[language * self.messages + message]
    }

    /// Every text of a language.
    pub fn passages(&self, language: usize) -> &[Passage] {
        &self.passages[language * self.messages..][..self.messages]
    }

    /// What some languages may show, with the space and without the firmware's own glyphs, sorted.
    pub fn characters_in(
        &self,
        project: &Project,
        languages: impl Iterator<Item = usize>,
    ) -> Vec<char> {
        let mut all = CharSet::from_iter([' ']);
        let is_drawn = |&character: &char| project.fonts.unfitted(character).is_some();
        let mut spare = BTreeSet::new();
        for passage in languages.flat_map(|language| self.passages(language)) {
            all.extend(&passage.characters);
            spare.extend(passage.fields.iter().map(|field| field.spare));
        }
        all.extend(spare.into_iter().flat_map(str::chars).filter(is_drawn));
        all.extend(self.menus.iter().flat_map(|menu| &menu.cursor));
        all.extend(self.marker.iter().chain(&self.extra));
        all.retain(|&character| own_slot(project, character).is_none());
        distinct(all)
    }
}

/// The CGRAM slot of one of the firmware's own glyphs, which texts name as U+0001, U+0002 and so on.
pub fn own_slot(project: &Project, character: char) -> Option<u8> {
    let reserved = project.manifest.reserved_slots;
    let number = u8::try_from(character)
        .ok()
        .filter(|number| (1..=reserved).contains(number))?;
    Some(project.panel.chip().layout()?.cgram_slots() - reserved + number - 1)
}
