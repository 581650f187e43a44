//! A table as firmware carries it: five bytes for each known glyph, and no pointer for any.

use super::runs::Runs;
use super::{CodeSource, DotSource, Layout, Position};
use crate::Mirror;
use crate::glyph::PackedGlyph;

/// What is worked out when a table is packed, so that firmware needs no code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Traits {
    pub mirror: Mirror,
    /// The rows of a cell down to the foot of the capitals.
    pub baseline: u8,
    /// Whether the code that the chips clear with is the table's space, or it has none.
    pub has_usual_space: bool,
    /// Whether CGRAM or the choice of option ROM can hide a glyph, which must then be loaded.
    pub can_hide_glyphs: bool,
    /// The first character with any ink, to mark a loss where the ROM has none of the usual marks.
    pub first_visible: Option<char>,
}

/// Known places that follow one another and have the same sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The [`Position::number`] of the first.
    pub first: u16,
    pub count: u16,
    pub codes: CodeSource,
    pub dots: DotSource,
}

/// Rows 9 and 10 of a glyph in the HD44780's 5x10 font, with its [`Position::number`].
pub type Tail = (u16, [u8; 2]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed<'a> {
    pub layout: &'static Layout,
    pub traits: Traits,
    /// To the [`Position::number`] of each place that shows a character.
    pub characters: Runs<'a>,
    pub spans: &'a [Span],
    /// One for each place of the spans.
    pub glyphs: &'a [PackedGlyph],
}

impl<'a> Packed<'a> {
    /// The dots at a place, if it is known.
    pub fn get(&self, position: Position) -> Option<(&'a PackedGlyph, &'a Span)> {
        let mut before = 0;
        for span in self.spans {
            let offset = position.number().wrapping_sub(span.first);
            if offset < span.count {
                return Some((self.glyphs.get(usize::from(before + offset))?, span));
            }
            before += span.count;
        }
        None
    }

    /// The first code with exactly these dots that `accept` takes.
    pub fn code_with(
        &self,
        glyph: &PackedGlyph,
        accept: impl Fn(Position, &Span) -> bool,
    ) -> Option<u8> {
        let mut rest = self.glyphs;
        for span in self.spans {
            let glyphs = rest.split_off(..span.count.into())?;
            for (offset, other) in glyphs.iter().enumerate() {
                if other.has_same_dots(glyph) {
                    let position = Position::from_number(span.first + offset as u16);
                    if accept(position, span) {
                        return Some(position.code);
                    }
                }
            }
        }
        None
    }

    /// Every known place, in the order of the image.
    pub fn iter(self) -> impl Iterator<Item = (Position, PackedGlyph, &'a Span)> + Clone + use<'a> {
        let places = self.spans.iter().flat_map(|span| {
            (span.first..span.first + span.count).map(move |number| (number, span))
        });
        places
            .zip(self.glyphs)
            .map(|((number, span), &glyph)| (Position::from_number(number), glyph, span))
    }
}
