//! The tables for a graphic chip. Every command byte in them comes from the sequencer.

use std::collections::BTreeSet;

use super::atom::{Alphabet, Atom, Control};
use super::medium::{Grid, InkedLine, Medium, Role, Way};
use super::repertoire::{self, MISSING};
use super::script;
use super::table::{Table, Tables};
use crate::Glyph;
use crate::bus::Write;
use crate::chip::{Canvas, Sequencer, Unsupported};
use crate::driver::shown_by;
use crate::project::{Compiled, CompiledScreen, Content};
use crate::text::Typeface;

pub(super) const PAGES: u8 = Canvas::HEIGHT / 8;

/// An ink is a character of the typeface, and so is the number of a look.
pub(super) struct Dots<'a> {
    pub compiled: &'a Compiled<'a>,
    pub typeface: &'a dyn Typeface,
    /// It has initialised the chips.
    pub sequencer: &'a Sequencer,
}

impl Dots<'_> {
    fn height(&self) -> u8 {
        self.typeface.line_height().max(1)
    }

    fn only_way(&self, character: char) -> Way<char> {
        let (shown, substitution) = shown_by(self.typeface, character);
        Way {
            inks: shown.collect(),
            is_lossy: substitution.is_some_and(|substitution| substitution.kind.is_loss()),
        }
    }

    fn space(&self) -> Atom {
        let shown = self.only_way(' ').inks.first().copied();
        atom(
            shown.unwrap_or(' '),
            Role {
                writes: Some(' '),
                ..Role::default()
            },
        )
    }

    fn glyph(&self, character: char) -> Vec<u8> {
        let (width, bytes) = (
            self.width(character),
            usize::from(self.height().div_ceil(8)),
        );
        let column = |x| {
            self.typeface
                .column(character, x)
                .to_be_bytes()
                .into_iter()
                .skip(4 - bytes)
        };
        [width]
            .into_iter()
            .chain((0..width).flat_map(column))
            .collect()
    }
}

fn atom(ink: char, role: Role) -> Atom {
    Atom::Inked {
        continues: role.continues,
        may_vary: true,
        character: role.writes,
        look: ink as usize,
    }
}

impl Medium for Dots<'_> {
    type Ink = char;

    fn grid(&self) -> Grid {
        let pitch = self.typeface.pitch().max(1);
        Grid {
            lines: Canvas::HEIGHT / self.height(),
            columns: Canvas::WIDTH / pitch,
            pitch,
            digit_width: self.typeface.field_cell().max(1),
            cell_width: Glyph::WIDTH + 1,
        }
    }

    fn width(&self, ink: char) -> u8 {
        self.typeface.advance(ink).unwrap_or(0)
    }

    fn is_background(&self, _: char) -> bool {
        false
    }

    fn lines(&self, screen: &CompiledScreen) -> Vec<InkedLine<char>> {
        let (Content::Canvas { glyphs, .. }, mut row, mut lines) = (&screen.content, 0, Vec::new())
        else {
            return Vec::new();
        };
        while row < self.grid().lines {
            let top = row * self.height();
            let mut placed: Vec<_> = glyphs.iter().filter(|glyph| glyph.y == top).collect();
            placed.sort_by_key(|glyph| glyph.x);
            let is_tall = placed.iter().any(|glyph| glyph.double_height)
                || (screen.fields.iter()).any(|field| field.line == top && field.double_height);
            lines.push(InkedLine {
                row,
                field_line: top,
                opening: is_tall.then_some(Atom::Control(Control::Tall)),
                inks: placed
                    .iter()
                    .map(|glyph| (glyph.x, glyph.character))
                    .collect(),
            });
            row += 1 + u8::from(is_tall);
        }
        lines
    }

    fn way(
        &mut self,
        _: &CompiledScreen,
        character: char,
        fits: impl Fn(&[char]) -> bool,
    ) -> Option<Way<char>> {
        Some(self.only_way(character)).filter(|way| fits(&way.inks))
    }

    fn atom(&mut self, _: &CompiledScreen, ink: char, role: Role) -> Atom {
        atom(ink, role)
    }

    fn repertoire(&mut self) -> Vec<(char, Vec<Atom>)> {
        let wanted: BTreeSet<char> = self
            .compiled
            .characters
            .iter()
            .copied()
            .chain([' ', MISSING])
            .collect();
        let entry = |character| {
            (
                character,
                repertoire::atoms(character, &self.only_way(character), atom),
            )
        };
        wanted.into_iter().map(entry).collect()
    }

    fn own_atoms(&mut self) -> Vec<Atom> {
        vec![self.space()]
    }

    fn add_to(self, tables: &mut Tables, alphabet: &Alphabet) -> Result<(), Unsupported> {
        let about =
            "The width of each glyph, then its columns, high byte first, with bit 0 on top.";
        let mut glyphs = Table::unbounded("glyphs", about);
        let characters = alphabet
            .looks()
            .filter_map(|(look, _)| char::from_u32(look as u32));
        let offsets = characters
            .map(|shown| glyphs.share(self.glyph(shown), || super::quoted(&shown.to_string())));
        tables.add_index(
            "inks",
            "The offset of the glyph of each listed atom.",
            offsets.collect(),
        );
        tables.add(glyphs);
        tables.add(strips(self.sequencer)?);
        tables
            .constant("SPACE", alphabet.number(self.space()))
            .constant("WIDTH", Canvas::WIDTH)
            .constant("LINE_PITCH", self.height())
            .constant("BAR_DOTS", 1_u8)
            // The last row stays clear, to part a bar from the line below.
            .constant("BAR_COLUMN", (1_usize << (self.height() - 1).max(1)) - 1);
        tables.template.switch("dots", true).value("pages", PAGES);
        Ok(())
    }
}

/// The stretches of each page that one address reaches, learnt by lighting one dot at a time.
fn strips(sequencer: &Sequencer) -> Result<Table, Unsupported> {
    let mut table = Table::new(
        "strips",
        "Page, first column, end, flags, the command for the page, and what to add to a column for its command.",
    );
    for page in 0..PAGES {
        let places = (0..Canvas::WIDTH)
            .map(|x| Ok((x, address(sequencer, page, x)?)))
            .collect::<Result<Vec<_>, _>>()?;
        let follows = |a: &[Write; 2], b: &[Write; 2]| {
            a[0] == b[0] && a[1].byte.checked_add(1) == Some(b[1].byte)
        };
        for strip in places.chunk_by(|a, b| follows(&a.1, &b.1)) {
            let (first, [to_page, to_column]) = strip[0];
            let (end, flags) = (first + strip.len() as u8, script::flags(to_page));
            table.push(
                vec![
                    page,
                    first,
                    end,
                    flags,
                    to_page.byte,
                    to_column.byte.wrapping_sub(first),
                ],
                "",
            );
        }
    }
    Ok(table)
}

fn address(sequencer: &Sequencer, page: u8, x: u8) -> Result<[Write; 2], Unsupported> {
    let (mut canvas, mut writes) = (Canvas::new(), Vec::new());
    canvas.set_dot(x, page * 8, true);
    sequencer
        .clone()
        .draw(&Canvas::new(), &canvas, &mut |step| {
            writes.extend(step.write())
        })?;
    match writes[..] {
        [to_page, to_column, dots] if dots == Write::data(1).to(to_page.chip) => {
            Ok([to_page, to_column])
        }
        _ => Err(script::irregular(sequencer.panel())),
    }
}
