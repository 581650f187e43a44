//! Lines to codes or dots, in one way for character and graphic chips.

mod cells;
mod dots;

use std::borrow::Cow;

use rayon::prelude::*;

use super::boxes::Measures;
use super::crowding::{Loads, Verdict};
use super::passage::distinct;
use super::script::own_slot;
use crate::chip::{Frame, Panel};
use crate::host::Result;
use crate::host::hashing::CharMap;
use crate::project::{Content, Line, Project};
use crate::rom::Table;
use crate::text::{Composer, Substitution, Token, Typeface};

/// Keeps a line of spaces from being taken for the end of the text.
const NOT_BLANK: Token = Token::Field { index: 0, width: 0 };

#[derive(Clone, Copy)]
enum Engine<'a> {
    Cells(Composer<'a>),
    Dots(&'a (dyn Typeface + Sync)),
}

pub struct Setter<'a> {
    project: &'a Project,
    engine: Engine<'a>,
    pub glass: Measures,
    probes: CharMap<Probe>,
}

/// How a character is shown when it has a screen to itself.
#[derive(Clone, Default)]
struct Probe {
    substitution: Option<Substitution>,
    /// The least under any option ROM.
    width: u32,
    loads: Loads,
    /// A bit for each option ROM that lacks it.
    lacking: u8,
}

/// What a screen must have room for beyond its lines.
#[derive(Default)]
pub struct Needs<'a> {
    /// Loaded with the screen, for its fields.
    pub guaranteed: Vec<char>,
    /// Loaded later: one option from each group.
    pub choices: Vec<Vec<&'a [char]>>,
}

/// The glyphs that are chosen for some lines.
pub struct GlyphChoice {
    /// The characters of each row side by side. `None` on a graphic chip, or if some turned out too wide for that.
    packed: Option<Frame>,
    /// One for each character that is not shown by its own glyph.
    pub substitutions: Vec<Substitution>,
    /// Whether CGRAM has room for every choice.
    pub room: Verdict,
}

impl<'a> Setter<'a> {
    /// With `prefers_font`, a character that the ROM lacks is loaded rather than shown by a look-alike.
    pub fn for_rom(
        project: &'a Project,
        panel: Panel,
        table: Table<'a>,
        prefers_font: bool,
    ) -> Result<Self> {
        let composer = Composer::new(panel, table)?
            .with_font(project.fonts.glyph_set())
            .reserving_slots(project.manifest.reserved_slots);
        Ok(Self {
            project,
            engine: Engine::Cells(match prefers_font {
                true => composer.preferring_font(),
                false => composer,
            }),
            glass: Measures::of_cells(panel),
            probes: CharMap::default(),
        })
    }

    pub fn for_dots(project: &'a Project, typeface: &'a (dyn Typeface + Sync)) -> Self {
        Self {
            project,
            engine: Engine::Dots(typeface),
            glass: Measures::of_dots(project.panel, typeface),
            probes: CharMap::default(),
        }
    }

    /// Looks these characters up once, rather than at each use.
    pub fn knowing(mut self, characters: &[char]) -> Self {
        let probe = |&character: &char| (character, self.probe(character).into_owned());
        self.probes = characters.par_iter().map(probe).collect();
        self
    }

    /// Like [`knowing`](Self::knowing), but gives up as soon as a character proves to be lost.
    pub fn knowing_without_loss(mut self, characters: &[char]) -> Option<Self> {
        let probe = |&character: &char| {
            let probe = self.probe(character).into_owned();
            let is_lost = probe.substitution.is_some_and(|found| found.kind.is_loss());
            (!is_lost).then_some((character, probe))
        };
        // The last characters are the likeliest to be lost.
        let probes: Option<_> = characters.par_iter().rev().map(probe).collect();
        self.probes = probes?;
        Some(self)
    }

    #[inline]
    fn probe(&self, character: char) -> Cow<'_, Probe> {
        let known = self.probes.get(&character);
        known.map_or_else(|| Cow::Owned(self.fresh_probe(character)), Cow::Borrowed)
    }

    #[inline(never)]
    fn fresh_probe(&self, character: char) -> Probe {
        match self.engine {
            _ if self.own_slot(character).is_some() => Probe {
                width: 1,
                ..Probe::default()
            },
            Engine::Cells(composer) => cells::probe(composer, character),
            Engine::Dots(typeface) => dots::probe(typeface, character),
        }
    }

    fn own_slot(&self, character: char) -> Option<u8> {
        own_slot(self.project, character)
    }

    /// How a character is shown when it has a screen to itself, unless by its own glyph.
    pub fn alone(&self, character: char) -> Option<Substitution> {
        self.probe(character).substitution
    }

    /// The least width that a character can have.
    pub fn least_width(&self, character: char) -> u32 {
        self.probe(character).width
    }

    /// The width of a token on one screen.
    pub fn width(&self, selection: &GlyphChoice, token: Token) -> u32 {
        match (token, self.engine) {
            (Token::Char(character), Engine::Dots(_)) => self.least_width(character),
            (Token::Char(character), Engine::Cells(_)) => {
                let mut all = selection.substitutions.iter();
                let found = all.find(|found| found.character == character);
                found.map_or(1, |found| found.shown().count() as u32)
            }
            (Token::Field { width, .. }, _) => u32::from(width) * self.glass.field_cell,
            _ => 0,
        }
    }

    /// What some characters load into CGRAM, with a set for each option ROM.
    pub fn loads(&self, characters: &[char]) -> Loads {
        let mut loads = self.probe(' ').loads.clone();
        loads.0.iter_mut().for_each(|glyphs| glyphs.clear());
        for &character in characters {
            loads.join(&self.probe(character).loads);
        }
        loads
    }

    /// The CGRAM slots that are not reserved; `None` on a graphic chip.
    pub fn free_slots(&self) -> Option<usize> {
        let slots = self.project.panel.chip().layout()?.cgram_slots();
        Some((slots - self.project.manifest.reserved_slots).into())
    }

    /// Chooses the option ROM and the CGRAM glyphs for some lines, which are in order of row.
    pub fn select(&self, lines: &[Line], needs: &Needs<'_>) -> GlyphChoice {
        let Engine::Cells(composer) = self.engine else {
            let characters = distinct(lines.iter().flat_map(Line::characters));
            return GlyphChoice {
                packed: None,
                substitutions: characters
                    .into_iter()
                    .filter_map(|c| self.alone(c))
                    .collect(),
                room: Verdict::Fits,
            };
        };
        self.select_cells(composer, lines, needs)
    }

    /// Puts the lines where their indents say. `None` if the selection could not hold them.
    pub fn paint(&self, selection: &GlyphChoice, lines: &[Line]) -> Option<Content> {
        match self.engine {
            Engine::Cells(_) => self.paint_cells(selection, lines).map(Content::Frame),
            Engine::Dots(typeface) => dots::paint(typeface, lines),
        }
    }

    pub fn blank(&self) -> Content {
        match self.engine {
            Engine::Cells(composer) => Content::Frame(Frame::new(composer.panel())),
            Engine::Dots(_) => Content::Canvas {
                canvas: Box::default(),
                glyphs: Vec::new(),
            },
        }
    }

    /// The same setter with the reserved slots to use, for a preview that stands in for the firmware's glyphs.
    pub fn for_preview(&self) -> Self {
        let engine = match self.engine {
            Engine::Cells(composer) => Engine::Cells(composer.reserving_slots(0)),
            dots @ Engine::Dots(_) => dots,
        };
        Self {
            engine,
            probes: self.probes.clone(),
            ..*self
        }
    }

    /// The code that shows a character in a cell of a field without loss; 0 on a graphic chip.
    pub fn field_code(&self, content: &Content, character: char) -> Option<u8> {
        match (self.engine, content) {
            (Engine::Cells(composer), Content::Frame(frame)) => {
                self.code_in(composer, frame, character)
            }
            (Engine::Dots(_), _) => {
                let probe = self.probe(character);
                let is_one_glyph =
                    |found: Substitution| !found.kind.is_loss() && found.shown().count() == 1;
                let fits = probe.width <= self.glass.field_cell
                    && probe.substitution.is_none_or(is_one_glyph);
                (character == ' ' || fits).then_some(0)
            }
            _ => None,
        }
    }
}
