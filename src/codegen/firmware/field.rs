//! What a runtime knows of a field: its name, its width, and how a value is written in it.

use super::table::{Table, Tables, low_bytes};
use crate::messages::{Conversion, ValueKind};
use crate::project::{Compiled, CompiledScreen, Field};
use crate::text::Align;

/// Bits 1-0 of a style are the alignment of text: left, centre or right.
const ALIGN: u8 = 0x03;
const NUMBER_LEFT: u8 = 0x04;
const ZEROS: u8 = 0x08;
const PLUS: u8 = 0x10;
const HEX: u8 = 0x20;
const CAPITALS: u8 = 0x40;
const OCTAL: u8 = 0x80;
/// Marks a precision that counts the digits after the point, rather than the fewest digits.
const DECIMALS: u8 = 0x80;
/// As many digits as a 64-bit number has. It bounds a runtime's buffer.
const MOST_DECIMALS: u8 = 20;

/// A kind of field.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Format {
    name: usize,
    /// In cells, or on a graphic chip in dots.
    pub width: u8,
    style: u8,
    precision: u8,
    /// As it stands in the text, such as `%3d`.
    pub written: String,
}

impl Format {
    pub fn new(field: &Field, width: u8, written: &str) -> Self {
        let align = match field.align {
            Align::Left => 0,
            Align::Centre => 1,
            Align::Right => 2,
        };
        let precision = field.conversion.and_then(|conversion| {
            let digits = conversion.precision?.min(MOST_DECIMALS);
            match conversion.kind {
                ValueKind::Decimal => Some(DECIMALS | digits),
                ValueKind::Character | ValueKind::Text => None,
                _ => Some(digits),
            }
        });
        Self {
            name: field.name,
            width,
            style: align
                | field
                    .conversion
                    .map_or(0, |conversion| number_style(conversion, field.align)),
            precision: precision.unwrap_or(0),
            written: written.to_owned(),
        }
    }
}

fn number_style(conversion: Conversion, align: Align) -> u8 {
    let flag = |on: bool, bit: u8| if on { bit } else { 0 };
    let base = match conversion.kind {
        ValueKind::Hex => HEX,
        ValueKind::UpperHex => HEX | CAPITALS,
        ValueKind::Octal => OCTAL,
        _ => 0,
    };
    base | flag(align == Align::Left, NUMBER_LEFT)
        | flag(conversion.zero_pad, ZEROS)
        | flag(conversion.plus, PLUS)
}

/// The fields that the state has room for: those of any screen, or of a label on each line.
fn most_on_show(compiled: &Compiled<'_>, lines: usize) -> usize {
    let most = |screens: &mut dyn Iterator<Item = &CompiledScreen>| {
        screens.map(|screen| screen.fields.len()).max().unwrap_or(0)
    };
    let in_screen = most(&mut compiled.screens.iter());
    let in_label = most(
        &mut compiled
            .screens
            .iter()
            .filter(|screen| screen.lines.len() <= 1),
    );
    // A label's fields take over from others of their names, so few names need little room.
    in_screen.max((lines * in_label).min(compiled.field_names.len() + in_label.saturating_sub(1)))
}

pub(super) fn add_to(tables: &mut Tables, compiled: &Compiled<'_>, formats: &[Format], lines: u8) {
    let mut table = Table::new(
        "formats",
        "For each kind of field: its name (2 bytes), style and precision.",
    );
    for format in formats {
        let rest = [format.style, format.precision];
        table.push(
            low_bytes(format.name, 2).chain(rest).collect(),
            super::quoted(&format.written),
        );
    }
    if !formats.is_empty() {
        tables.add(table);
        let widths = formats.iter().map(|format| format.width).collect();
        tables.add(Table::of(
            "field_widths",
            "The width of each kind of field.",
            widths,
        ));
    }
    tables
        .constant("MOST_FIELDS", most_on_show(compiled, lines.into()))
        .constant("FORMATS", formats.len())
        .constant("FORMAT_STYLE", 2_u8)
        .constant("FORMAT_PRECISION", 3_u8)
        .constant("FORMAT_BYTES", 4_u8)
        .constant("STYLE_ALIGN", ALIGN)
        .constant("STYLE_NUMBER_LEFT", NUMBER_LEFT)
        .constant("STYLE_ZEROS", ZEROS)
        .constant("STYLE_PLUS", PLUS)
        .constant("STYLE_HEX", HEX)
        .constant("STYLE_CAPITALS", CAPITALS)
        .constant("STYLE_OCTAL", OCTAL)
        .constant("PRECISION_DECIMALS", DECIMALS)
        .constant("MOST_DECIMALS", MOST_DECIMALS);
    tables.template.switch("fields", !formats.is_empty());
}
