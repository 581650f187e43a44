//! Lines on a character chip.
//!
//! The composer chooses glyphs for the characters of each row, packed to the left. They are then
//! moved apart for indents, fields and the firmware's own glyphs.

use std::collections::BTreeSet;

use super::{GlyphChoice, NOT_BLANK, Needs, Probe, Setter};
use crate::Glyph;
use crate::chip::{Cell, Frame};
use crate::project::Line;
use crate::project::compile::crowding::{self, Loads, Verdict};
use crate::project::compile::passage::distinct;
use crate::rom::OptionRom;
use crate::text::{Composer, Event, Substitution, Token};

pub fn probe(composer: Composer<'_>, character: char) -> Probe {
    let tokens = [Token::Char(character), NOT_BLANK];
    let mut probe = Probe {
        substitution: compose(composer, &tokens).1.first().copied(),
        width: u32::MAX,
        ..Probe::default()
    };
    for (number, rom) in composer.table().layout().selections().enumerate() {
        let (frame, found) = compose(composer.with_option_rom(rom), &tokens);
        let cells = found.first().map_or(1, |found| found.shown().count());
        let is_free = frame
            .as_ref()
            .is_some_and(|frame| frame.cgram().next().is_none());
        let is_lost = found.iter().any(|found| found.kind.is_loss());
        probe.width = probe.width.min(cells as u32);
        probe.lacking |= u8::from(!is_free || is_lost) << number;
        probe.loads.0.push(
            frame
                .map(|frame| loaded(composer, &frame))
                .unwrap_or_default(),
        );
    }
    probe
}

/// The glyphs that a frame has in CGRAM, or would have there if CGRAM were on and hid the lowest codes.
fn loaded(composer: Composer<'_>, frame: &Frame) -> BTreeSet<Glyph> {
    let (table, layout) = (composer.table(), composer.table().layout());
    let codes = frame.panel().cells().map(|cell| frame.code(cell));
    let hidden = codes.filter(|&code| !frame.cgram_on() && code < layout.cgram_slots());
    let entries = hidden.filter_map(|code| table.entry(layout.position(code, frame.option_rom())));
    let in_cgram = frame.cgram().map(|(_, glyph)| glyph);
    in_cgram.chain(entries.map(|entry| entry.glyph)).collect()
}

/// The frame, unless the text overflows, and a substitution for each character that has one.
fn compose(composer: Composer<'_>, tokens: &[Token]) -> (Option<Frame>, Vec<Substitution>) {
    let mut found: Vec<Substitution> = Vec::new();
    let page = composer.compose(tokens, None, &mut |event| {
        if let Event::Substitution(new) = event
            && found.iter().all(|old| old.character != new.character)
        {
            found.push(new);
        }
    });
    (page.ok().map(|page| page.frame), found)
}

fn rows(lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    lines.chunk_by(|a, b| a.row == b.row)
}

impl Setter<'_> {
    pub(super) fn select_cells(
        &self,
        composer: Composer<'_>,
        lines: &[Line],
        needs: &Needs<'_>,
    ) -> GlyphChoice {
        let tokens = self.pack(lines);
        let loadable = needs
            .guaranteed
            .iter()
            .filter(|&&c| self.own_slot(c).is_none());
        let guaranteed: String = loadable.collect();
        let select = |composer: Composer<'_>| {
            let (packed, substitutions) = compose(composer.guaranteeing(&guaranteed), &tokens);
            let room = packed
                .as_ref()
                .map(|frame| self.room(composer, frame, needs));
            GlyphChoice {
                packed,
                substitutions,
                room: room.unwrap_or(Verdict::Fits),
            }
        };
        let is_whole = |selection: &GlyphChoice| {
            let mut found = selection.substitutions.iter();
            found.all(|found| !found.lacks_slot && !found.kind.is_loss())
                && selection.room == Verdict::Fits
                && selection.packed.as_ref().is_some_and(|frame| {
                    guaranteed
                        .chars()
                        .all(|c| composer.code_in(frame, c).is_some())
                })
        };
        let likely = self.likely_roms(composer, lines, needs).into_iter();
        let mut tried = likely.map(|rom| select(composer.with_option_rom(rom)));
        tried.find(is_whole).unwrap_or_else(|| select(composer))
    }

    fn pack(&self, lines: &[Line]) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(lines.iter().map(|line| line.tokens.len() + 3).sum());
        for row in rows(lines) {
            tokens.extend(row[0].double_height.then_some(Token::DoubleHeight));
            let characters = row.iter().flat_map(Line::characters);
            tokens.extend(
                characters
                    .filter(|&c| self.own_slot(c).is_none())
                    .map(Token::Char),
            );
            tokens.extend([NOT_BLANK, Token::Char('\n')]);
        }
        tokens
    }

    /// The option ROMs worth trying before the composer weighs them all, which is slow.
    ///
    /// The one that lacks least nearly always serves. The composer knows nothing of later choices, so for those each is tried.
    fn likely_roms(
        &self,
        composer: Composer<'_>,
        lines: &[Line],
        needs: &Needs<'_>,
    ) -> Vec<OptionRom> {
        let mut roms: Vec<(usize, OptionRom)> = composer
            .table()
            .layout()
            .option_roms()
            .enumerate()
            .collect();
        if !roms.is_empty() {
            let later = needs.choices.iter().flatten().copied().flatten();
            let extra = needs.guaranteed.iter().chain(later).copied();
            let characters = distinct(lines.iter().flat_map(Line::characters).chain(extra));
            let lacking: Vec<u8> = characters.iter().map(|&c| self.probe(c).lacking).collect();
            roms.sort_by_key(|&(number, _)| {
                lacking
                    .iter()
                    .filter(|&bits| bits >> number & 1 == 1)
                    .count()
            });
        }
        let worth_trying = if needs.choices.is_empty() {
            1
        } else {
            roms.len()
        };
        roms.into_iter()
            .take(worth_trying)
            .map(|(_, rom)| rom)
            .collect()
    }

    /// Whether every choice finds room beside a frame's glyphs, under its option ROM.
    fn room(&self, composer: Composer<'_>, frame: &Frame, needs: &Needs<'_>) -> Verdict {
        let mut roms = composer.table().layout().selections();
        let rom = roms.position(|rom| rom == frame.option_rom()).unwrap_or(0);
        let loads = |options: &Vec<&[char]>| {
            Vec::from_iter(options.iter().map(|option| self.loads(option).only(rom)))
        };
        let groups: Vec<Vec<Loads>> = needs.choices.iter().map(loads).collect();
        let base = Loads(vec![frame.cgram().map(|(_, glyph)| glyph).collect()]);
        let slots = self.free_slots().filter(|_| frame.cgram_on()).unwrap_or(0);
        crowding::search(
            &base,
            &Vec::from_iter(groups.iter().map(Vec::as_slice)),
            slots.max(base.fewest().1),
        )
    }

    pub(super) fn paint_cells(&self, selection: &GlyphChoice, lines: &[Line]) -> Option<Frame> {
        let packed = selection.packed.as_ref()?;
        let mut frame = packed.clone();
        for cell in packed.panel().cells() {
            frame.set_code(cell, packed.blank);
        }
        for (line, row) in (0..).zip(rows(lines)) {
            let mut codes = (0..=u8::MAX).map(|column| packed.code(Cell { line, column }));
            for piece in row {
                let mut column = piece.indent;
                for &token in &piece.tokens {
                    for _ in 0..self.width(selection, token) {
                        let code = match token {
                            Token::Char(character) => {
                                self.own_slot(character).or_else(|| codes.next())?
                            }
                            _ => packed.blank,
                        };
                        frame.set_code(Cell { line, column }, code).then_some(())?;
                        column += 1;
                    }
                }
            }
        }
        Some(frame)
    }

    pub(super) fn code_in(
        &self,
        composer: Composer<'_>,
        frame: &Frame,
        character: char,
    ) -> Option<u8> {
        match character {
            ' ' => Some(frame.blank),
            _ => self
                .own_slot(character)
                .or_else(|| composer.code_in(frame, character)),
        }
    }
}
