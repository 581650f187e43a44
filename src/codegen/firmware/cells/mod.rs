//! The tables for a character chip.
//!
//! An atom has an ink under each ROM selection, so that a runtime can put any atoms on the glass
//! together and choose the selection and the CGRAM glyphs afterwards.

mod commands;
mod looks;
mod roms;

use std::collections::{BTreeSet, HashMap};

use super::atom::{ASCII, Alphabet, Atom};
use super::medium::{Grid, InkedLine, Medium, Role, Way};
use super::repertoire::{self, MISSING};
use super::table::{Table, Tables};
use crate::Glyph;
use crate::chip::{Cell, Frame, Sequencer, Unsupported};
use crate::project::{Compiled, CompiledScreen, Content, Rom};
use commands::Modes;
use looks::{Look, Looks};
use roms::{Ink, Preference, Roms};

pub(super) struct Cells<'a> {
    compiled: &'a Compiled<'a>,
    sequencer: &'a Sequencer,
    roms: Roms<'a>,
    modes: Modes,
    most_spares: usize,
    looks: Looks,
    atoms: HashMap<(usize, Ink, Role), Atom>,
}

impl<'a> Cells<'a> {
    /// `sequencer` has initialised the chip.
    pub fn new(
        compiled: &'a Compiled<'a>,
        rom: &'a Rom,
        sequencer: &'a Sequencer,
    ) -> Result<Self, Unsupported> {
        let frames = || compiled.screens.iter().filter_map(frame);
        Ok(Self {
            compiled,
            sequencer,
            roms: Roms::new(compiled, rom, sequencer, frames())?,
            modes: Modes::new(frames()),
            most_spares: 0,
            looks: Looks::default(),
            atoms: HashMap::new(),
        })
    }

    fn selection(&self, screen: &CompiledScreen) -> usize {
        frame(screen).map_or(0, |frame| self.roms.selection_of(frame))
    }

    fn mode(&self, screen: &CompiledScreen) -> u8 {
        let heights = frame(screen).map_or(0, Frame::double_height);
        self.modes.number(self.selection(screen), heights)
    }

    /// The atom for an ink as it is under one selection.
    fn atom_under(&mut self, selection: usize, ink: Ink, role: Role) -> Atom {
        if let Some(&atom) = self.atoms.get(&(selection, ink, role)) {
            return atom;
        }
        let inks = self.roms.inks_everywhere(selection, ink, role.shows);
        let loaded_under = inks.iter().position(|ink| matches!(ink, Ink::Glyph(_)));
        let fallback = loaded_under.map(|loaded_under| {
            let character = role.shows.or(self.roms.character_of(selection, ink));
            let (code, is_alike) = self
                .roms
                .fallback(loaded_under, character.unwrap_or(MISSING));
            (self.code_atom(code), is_alike)
        });
        let atom = self.looks.atom(
            Look {
                on_page: ink,
                inks,
                fallback,
            },
            role,
        );
        self.atoms.insert((selection, ink, role), atom);
        atom
    }

    /// An atom, for no text, that is the same code under every selection.
    fn code_atom(&mut self, code: u8) -> Atom {
        let look = Look::everywhere(Ink::Code(code), self.roms.len());
        let writes = ASCII.contains(&code).then_some(code.into());
        self.looks.atom(
            look,
            Role {
                writes,
                ..Role::default()
            },
        )
    }

    /// A cell with each number of columns lit from the left, from none to all.
    fn bar_pieces(&mut self) -> Vec<Atom> {
        let blank = self.code_atom(self.roms.blank());
        let mut pieces = vec![blank];
        for columns in 1..=Glyph::WIDTH {
            let row = 0x1F & !(0x1F >> columns);
            let glyph = Glyph::from_low_bits(std::array::from_fn(|y| {
                row * u8::from(y < self.roms.rows())
            }));
            let is_full = columns == Glyph::WIDTH;
            let block = self.roms.code_with_dots('█', glyph).filter(|_| is_full);
            let fallback = if is_full {
                self.roms.fallback(0, '#').0
            } else {
                self.roms.blank()
            };
            let fallback = Some((self.code_atom(fallback), false));
            pieces.push(match block {
                Some(code) => self.code_atom(code),
                None => self.looks.atom(
                    Look {
                        fallback,
                        ..Look::everywhere(Ink::Glyph(glyph), self.roms.len())
                    },
                    Role::default(),
                ),
            });
        }
        pieces
    }

    /// The atoms for a character that firmware prints, under the selection that suits it best.
    fn printed(&mut self, character: char, source: Preference) -> Vec<Atom> {
        let (selection, way) = self.roms.best_way(character, source);
        repertoire::atoms(character, &way, |ink, role| match ink {
            Ink::Code(code) if way.is_lossy && self.roms.is_constant(code) && !role.continues => {
                self.code_atom(code)
            }
            _ => self.atom_under(selection, ink, role),
        })
    }
}

fn frame(screen: &CompiledScreen) -> Option<&Frame> {
    match &screen.content {
        Content::Frame(frame) => Some(frame),
        Content::Canvas { .. } => None,
    }
}

/// What a code shows on a frame.
fn ink(frame: &Frame, code: u8) -> Ink {
    let loaded = frame
        .cgram()
        .find(|&(slot, _)| slot == code && frame.cgram_on());
    loaded.map_or(Ink::Code(code), |(_, glyph)| Ink::Glyph(glyph))
}

impl Medium for Cells<'_> {
    type Ink = Ink;

    fn grid(&self) -> Grid {
        let panel = self.compiled.panel;
        Grid {
            lines: panel.lines(),
            columns: panel.columns(),
            pitch: 1,
            digit_width: 1,
            cell_width: 1,
        }
    }

    fn width(&self, _: Ink) -> u8 {
        1
    }

    fn is_background(&self, ink: Ink) -> bool {
        ink == Ink::Code(self.roms.blank())
    }

    fn lines(&self, screen: &CompiledScreen) -> Vec<InkedLine<Ink>> {
        let (Some(frame), panel) = (frame(screen), self.compiled.panel) else {
            return Vec::new();
        };
        let heights = frame.double_height();
        let line = |line: u8| InkedLine {
            row: line + (heights & ((1 << line) - 1)).count_ones() as u8,
            field_line: line,
            opening: None,
            inks: (0..panel.columns())
                .map(|column| (column, ink(frame, frame.code(Cell { line, column }))))
                .collect(),
        };
        (0..panel.text_lines(heights)).map(line).collect()
    }

    fn way(
        &mut self,
        screen: &CompiledScreen,
        character: char,
        fits: impl Fn(&[Ink]) -> bool,
    ) -> Option<Way<Ink>> {
        let selection = self.selection(screen);
        let mut ways = [
            Preference::FontFirst,
            Preference::RomFirst,
            Preference::RomOnly,
        ]
        .into_iter()
        .map(|source| self.roms.way(selection, character, source));
        ways.find(|way| fits(&way.inks))
    }

    fn atom(&mut self, screen: &CompiledScreen, ink: Ink, role: Role) -> Atom {
        self.looks.note_on_page(ink);
        self.atom_under(self.selection(screen), ink, role)
    }

    fn opening(&self, screen: &CompiledScreen) -> Option<Atom> {
        let mode = self.mode(screen);
        (mode > 0).then_some(Atom::Mode(mode))
    }

    fn spares(&mut self, screen: &CompiledScreen) -> Vec<Atom> {
        let (mut seen, mut spares) = (BTreeSet::new(), Vec::new());
        for &(character, code) in screen.fields.iter().flat_map(|field| &field.characters) {
            if let Some(ink @ Ink::Glyph(_)) = frame(screen).map(|frame| ink(frame, code))
                && seen.insert(code)
            {
                let role = Role {
                    shows: Some(character),
                    writes: Some(character),
                    continues: false,
                };
                spares.push(self.atom(screen, ink, role));
            }
        }
        self.most_spares = self.most_spares.max(spares.len());
        spares
    }

    /// The project's characters, and the ASCII and voicing marks that the ROM gives for nothing.
    fn repertoire(&mut self) -> Vec<(char, Vec<Atom>)> {
        let compiled = self.compiled;
        let fields = compiled.screens.iter().flat_map(|screen| &screen.fields);
        let in_fields: BTreeSet<char> = fields
            .flat_map(|field| &field.characters)
            .map(|entry| entry.0)
            .collect();
        let own = ('\u{1}'..).take(compiled.reserved_slots.into());
        let free = (' '..='~')
            .chain(['\u{3099}', '\u{309A}', 'ﾞ', 'ﾟ'])
            .chain(own);
        let mut all: BTreeSet<char> = free
            .filter(|&character| {
                !self
                    .roms
                    .best_way(character, Preference::RomOnly)
                    .1
                    .is_lossy
            })
            .collect();
        all.extend(compiled.characters.iter().chain([&MISSING]));
        let entry = |character: char| {
            // A field's characters must look, and be as wide, as the build planned. Other text saves its slots.
            let source = match compiled.characters.binary_search(&character) {
                Ok(_) if in_fields.contains(&character) => Preference::FontFirst,
                Ok(_) => Preference::RomFirst,
                Err(_) => Preference::RomOnly,
            };
            (character, self.printed(character, source))
        };
        all.into_iter().map(entry).collect()
    }

    fn own_atoms(&mut self) -> Vec<Atom> {
        let mut atoms = self.bar_pieces();
        atoms.extend(self.looks.fallbacks());
        // A runtime finds these by subtraction, so none may be left out.
        let modes = self.compiled.screens.iter().map(|screen| self.mode(screen));
        if let Some(last @ 1..) = modes.max() {
            atoms.extend((0..=last).map(Atom::Mode));
        }
        atoms
    }

    fn add_to(mut self, tables: &mut Tables, alphabet: &Alphabet) -> Result<(), Unsupported> {
        let pieces = self.bar_pieces();
        let bytes = pieces.iter().flat_map(|&piece| alphabet.bytes(piece));
        tables.add(Table::of(
            "bar_pieces",
            "The atom with each number of columns lit.",
            bytes.collect(),
        ));
        let mirror = self.compiled.panel.mask_mirror();
        self.looks.add_to(tables, alphabet, &self.roms, mirror);
        self.roms.add_to(tables);
        commands::add_addresses(tables, self.compiled.panel, &self.modes.heights)?;
        commands::add_upload(tables, self.sequencer, self.roms.rows())?;
        self.modes
            .add_to(tables, self.sequencer, self.roms.frames())?;
        tables
            .constant("SPACE", alphabet.number(pieces[0]))
            .constant("CLEARED", self.sequencer.frame().code(Cell::default()))
            .constant("SPARE_CELLS", self.most_spares)
            .constant("LINE_PITCH", self.compiled.panel.columns())
            .constant("BAR_DOTS", Glyph::WIDTH);
        tables
            .template
            .switch("cells", true)
            .switch("mirrored", mirror.is_horizontal());
        Ok(())
    }
}
