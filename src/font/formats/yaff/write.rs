//! A font to YAFF.

use std::fmt::{self, Write};

use crate::font::{Font, FontGlyph, WriteOptions};
use crate::host::wording::one_line;
use crate::host::{Note, Result};

const METRICS: [&str; 3] = ["left-bearing", "right-bearing", "shift-up"];

fn metrics(glyph: &FontGlyph) -> [i32; 3] {
    [
        glyph.left,
        glyph.advance - glyph.left - glyph.bitmap.width() as i32,
        glyph.bottom,
    ]
}

pub fn write(font: &Font, _: &WriteOptions, notes: &mut Vec<Note>) -> Result<Vec<u8>> {
    if font.glyphs.iter().any(|glyph| glyph.option_rom.is_some()) {
        notes.push(Note::warning("YAFF has no option ROMs, so their glyphs share codes; a table or pack keeps them apart"));
    }
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = push_font(&mut text, font);
    Ok(text.into_bytes())
}

fn push_font(text: &mut String, font: &Font) -> fmt::Result {
    for line in font.remarks() {
        writeln!(text, "# {line}")?;
    }
    writeln!(text, "\nyaff: 1.0")?;
    for (key, value) in [
        ("name", &font.name),
        ("copyright", &font.provenance.credit),
        ("notice", &font.provenance.licence),
    ] {
        match one_line(value) {
            value if value.is_empty() => {}
            value if value.starts_with(char::is_alphanumeric) && !value.ends_with(':') => {
                writeln!(text, "{key}: {value}")?
            }
            value => writeln!(text, "{key}: \"{value}\"")?,
        }
    }
    if font.glyphs.iter().all(|glyph| glyph.chars.is_empty())
        && font.glyphs.iter().any(|glyph| glyph.code.is_some())
    {
        writeln!(text, "encoding: font-specific")?;
    }
    writeln!(text, "ascent: {}\ndescent: {}", font.ascent, font.descent)?;
    // A metric that all glyphs share is stated once.
    let first = font.glyphs.first().map(metrics).unwrap_or_default();
    let shared = [0, 1, 2].map(|index| {
        if font
            .glyphs
            .iter()
            .all(|glyph| metrics(glyph)[index] == first[index])
        {
            first[index]
        } else {
            0
        }
    });
    for (key, value) in METRICS.iter().zip(shared).filter(|&(_, value)| value != 0) {
        writeln!(text, "{key}: {value}")?;
    }
    font.glyphs
        .iter()
        .try_for_each(|glyph| push_glyph(text, glyph, shared, font.layout.is_some()))
}

fn push_glyph(text: &mut String, glyph: &FontGlyph, shared: [i32; 3], is_rom: bool) -> fmt::Result {
    text.push('\n');
    let unlabelled = text.len();
    for &character in &glyph.chars {
        writeln!(text, "u+{:04x}:", u32::from(character))?;
    }
    if let Some(code) = glyph.code.filter(|&code| {
        is_rom
            || glyph
                .chars
                .first()
                .is_none_or(|&character| code != u32::from(character))
    }) {
        writeln!(text, "0x{code:02x}:")?;
    }
    if let Some(name) = &glyph.name {
        writeln!(text, "\"{}\":", one_line(name))?;
    }
    if text.len() == unlabelled {
        text.push_str(":\n");
    }
    let (bitmap, mut own) = (&glyph.bitmap, metrics(glyph));
    if bitmap.bytes().is_empty() {
        text.push_str("    -\n");
        own[1] += bitmap.width() as i32;
    }
    for row in bitmap.rows() {
        text.push_str("    ");
        let end = text.len() + bitmap.width();
        for byte in row {
            for shift in [6, 4, 2, 0] {
                text.push_str(["..", ".@", "@.", "@@"][usize::from(byte >> shift & 3)]);
            }
        }
        text.truncate(end);
        text.push('\n');
    }
    if own != shared {
        text.push('\n');
    }
    (0..3)
        .filter(|&index| own[index] != shared[index])
        .try_for_each(|index| {
            writeln!(
                text,
                "    {}: {}",
                METRICS[index],
                own[index] - shared[index]
            )
        })
}
