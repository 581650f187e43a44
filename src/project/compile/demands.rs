//! The sets of characters that a mask has to show together.

use rayon::prelude::*;

use super::boxes::Measures;
use super::pager::Pager;
use super::passage::distinct;
use super::screenfuls::loose_labels;
use super::{Scope, Script};
use crate::Glyph;
use crate::host::hashing::CharMap;
use crate::messages::Change;
use crate::project::{BoxKind, Project, Subject, TextBox};
use crate::rom::GlyphSet;
use crate::text::{Event, Token, Typesetter};

/// Characters that are on the glass together.
pub struct Demand {
    /// `None` for a character of the `characters` key, which is a screen of its own.
    pub scope: Option<Scope>,
    pub characters: Vec<char>,
}

/// What shows each character of a project: itself, or where no font has it a look-alike, spelling or substitute.
pub struct Spellings<'a> {
    font: GlyphSet<'a>,
    shown: CharMap<Vec<char>>,
}

impl<'a> Spellings<'a> {
    pub fn new(font: GlyphSet<'a>, characters: &[char]) -> Self {
        let spell = |&character: &char| {
            let mut shown = vec![character];
            // The field keeps a space of any kind from being taken for an empty text.
            let tokens = [Token::Char(character), Token::Field { index: 0, width: 1 }];
            let _ = Typesetter::new(&font).set(&tokens[..], &mut |event| {
                if let Event::Substitution(substitution) = event {
                    shown = substitution.shown().collect();
                }
            });
            (character, shown)
        };
        Self {
            font,
            shown: characters.iter().map(spell).collect(),
        }
    }

    /// The glyphs that some characters take, without the space.
    pub fn glyphs(&self, characters: &[char]) -> impl Iterator<Item = (char, Glyph)> {
        let shown = characters
            .iter()
            .filter_map(|character| self.shown.get(character))
            .flatten();
        let inked = shown.filter(|&&shown| shown != ' ');
        inked.filter_map(|&shown| Some((shown, self.font.glyph(shown)?)))
    }

    fn cells(&self, character: char) -> u32 {
        self.shown
            .get(&character)
            .map_or(1, |shown| shown.len() as u32)
    }
}

/// Every page and every view in all languages, whichever are built, with each choice of labels in its fields.
pub fn screens(
    project: &Project,
    script: &Script,
    boxes: &[TextBox],
    spellings: &Spellings<'_>,
) -> Vec<Demand> {
    let of_language = |language: usize| {
        let pager = Pager {
            script,
            boxes,
            glass: Measures::of_cells(project.panel),
            align: project.manifest.align,
            at_hyphens: project.manifest.version.has(Change::HyphenBreaks),
            width_of: &|character| spellings.cells(character),
        };
        let mut demands = Vec::new();
        let mut add = |subject, variants: Vec<Vec<char>>| {
            let scope = Some(Scope { language, subject });
            demands.extend(
                variants
                    .into_iter()
                    .map(|characters| Demand { scope, characters }),
            );
        };
        for (message, passage) in script.passages(language).iter().enumerate() {
            for (page, sketch) in pager.paginate(passage).pages.iter().enumerate() {
                // What overflows one screen is planned for too, so that it brings no false errors with it.
                let characters = match boxes[message].kind {
                    BoxKind::Pages => sketch.characters(),
                    _ => passage.characters.clone(),
                };
                add(
                    Subject::Page { message, page },
                    sketch.variants(script, characters),
                );
            }
        }
        for (menu, entry) in script.menus.iter().enumerate() {
            for (first, items) in entry.views(pager.glass.rows).enumerate() {
                let sketch = pager.view(language, entry, items);
                add(
                    Subject::View { menu, first },
                    sketch.variants(script, sketch.characters()),
                );
            }
        }
        demands
    };
    let languages = (0..project.catalogue.languages.len()).into_par_iter();
    let mut demands: Vec<Demand> = languages.flat_map_iter(of_language).collect();
    demands.extend(script.extra.iter().map(|&character| Demand {
        scope: None,
        characters: vec![character],
    }));
    demands
}

/// For each language, all the characters of the labels that no menu lists.
///
/// If a mask can show such a set as one screen, it can show any screenful of those labels.
pub fn alphabets(project: &Project, script: &Script, boxes: &[TextBox]) -> Vec<Vec<char>> {
    let labels = loose_labels(script, boxes);
    let alphabet = |language| {
        let texts = labels.iter().map(|&label| script.passage(language, label));
        distinct(texts.flat_map(|text| &text.characters).copied())
    };
    let can_combine = labels.len() > 1 && project.panel.lines() > 1;
    (0..project.catalogue.languages.len())
        .filter(|_| can_combine)
        .map(alphabet)
        .collect()
}
