//! The glyphs that a character chip can show under one ROM selection.

use super::resolve::{Offer, Repertoire};
use crate::Glyph;
use crate::chip::{Cgram, Frame, MAX_SLOTS, SlotSet};
use crate::rom::{DotSource, GlyphSet, OptionRom, Table};

/// What goes into a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ink {
    Code(u8),
    /// A glyph for CGRAM, whose slot is not chosen yet.
    Glyph(Glyph),
}

/// The part of a ROM that is on show.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    pub table: Table<'a>,
    pub option_rom: OptionRom,
    pub cgram_on: bool,
}

impl<'a> Selection<'a> {
    pub const fn of(table: Table<'a>, frame: &Frame) -> Self {
        Self {
            table,
            option_rom: frame.option_rom,
            cgram_on: frame.cgram_on,
        }
    }

    /// The code of exactly this character.
    pub fn code(&self, character: char) -> Option<u8> {
        let code = self.table.code(character, self.option_rom)?;
        (!self.is_hidden_by_cgram(code)).then_some(code)
    }

    /// The code of an empty cell.
    pub fn blank(&self) -> u8 {
        self.code(' ').unwrap_or(Frame::SPACE)
    }

    fn is_hidden_by_cgram(&self, code: u8) -> bool {
        self.cgram_on && code < self.table.layout().cgram_slots()
    }

    /// A code whose dots are known to be exactly these.
    fn code_with_dots(&self, glyph: Glyph) -> Option<u8> {
        self.table
            .packed()
            .code_with(&glyph.packed(), |place, span| {
                (span.dots != DotSource::StandIn || glyph == Glyph::BLANK)
                    && place.is_reached_with(self.option_rom)
                    && !self.is_hidden_by_cgram(place.code)
            })
    }

    /// The ROM's dots for a character: those behind CGRAM, or else real ones in another option ROM.
    ///
    /// A designed mask so fixes how a character looks, on whichever screen it has to be loaded.
    fn hidden_dots(&self, character: char) -> Option<Glyph> {
        let (table, layout) = (self.table, self.table.layout());
        for attempt in 0..layout.option_roms + 1 {
            let rom = attempt
                .checked_sub(1)
                .map_or(self.option_rom, OptionRom::from_bits);
            if let Some(code) = table.code(character, rom) {
                let (glyph, span) = table.packed().get(layout.position(code, rom))?;
                let is_real = rom == self.option_rom || span.dots != DotSource::StandIn;
                return is_real.then(|| glyph.unpacked());
            }
        }
        None
    }
}

impl Repertoire for Selection<'_> {
    fn has(&self, character: char, offer: Offer) -> bool {
        offer == Offer::Fixed && self.code(character).is_some()
    }

    fn anything(&self) -> Option<char> {
        self.table.packed().traits.first_visible
    }
}

/// A selection of the ROM, with a font for CGRAM.
#[derive(Clone, Copy)]
pub(crate) struct Palette<'a> {
    pub rom: Selection<'a>,
    pub font: GlyphSet<'a>,
    pub prefers_font: bool,
    /// What CGRAM holds; `None` while it is being chosen, when every glyph is on offer.
    pub cgram: Option<&'a Cgram>,
}

impl<'a> Palette<'a> {
    pub const fn holding(&self, cgram: Option<&'a Cgram>) -> Self {
        Self { cgram, ..*self }
    }

    /// What shows exactly this character.
    pub fn ink(&self, character: char) -> Option<Ink> {
        match self.rom.code(character) {
            Some(code) => Some(Ink::Code(code)),
            None => self.loaded(character),
        }
    }

    fn loaded(&self, character: char) -> Option<Ink> {
        let glyph = (self.rom.hidden_dots(character)).or_else(|| self.font_dots(character))?;
        let in_cgram = |cgram: &Cgram| cgram.find(&glyph, SlotSet::first(MAX_SLOTS as u8));
        let code = (self.cgram.and_then(in_cgram)).or_else(|| self.rom.code_with_dots(glyph));
        code.map(Ink::Code)
            .or(self.cgram.is_none().then_some(Ink::Glyph(glyph)))
    }

    fn font_dots(&self, character: char) -> Option<Glyph> {
        let (table, layout) = (self.rom.table, self.rom.table.layout());
        // A mask is turned over within its own rows, and CGRAM glyphs with it.
        let rows = match table.mirror().is_vertical() {
            true => layout.rom_rows(),
            false => layout.cell_rows(),
        };
        let glyph = self.font.glyph_beside(table, character)?;
        (glyph.rows_used() <= rows).then_some(glyph)
    }
}

impl Repertoire for Palette<'_> {
    fn has(&self, character: char, offer: Offer) -> bool {
        match offer {
            Offer::Fixed => self.rom.code(character).is_some(),
            Offer::Preferred if !self.prefers_font => false,
            Offer::Preferred | Offer::Loaded => self.loaded(character).is_some(),
        }
    }

    fn anything(&self) -> Option<char> {
        self.rom.anything()
    }
}
