//! The usual mistakes of drivers, each told by its signs on the bus.

mod ending;
mod nibbles;
mod text;
mod waits;
mod width;

pub(super) use ending::Ending;
pub(super) use nibbles::{Nibbles, handshake_at, likely_pairing, nibble_order};
pub(super) use text::TextRuns;
pub(super) use waits::Waits;
pub(super) use width::Width;

use crate::bus::ChipSelect;
use crate::chip::Simulator;

/// A register of one chip, by the name that [`Simulator::registers`] gives it on the first.
pub(super) fn register(simulator: &Simulator, chip: ChipSelect, name: &str) -> Option<u8> {
    let [value] = registers(simulator, chip, [name]);
    value
}

/// Like [`register`] for several, in one pass.
#[inline]
fn registers<const N: usize>(
    simulator: &Simulator,
    chip: ChipSelect,
    names: [&str; N],
) -> [Option<u8>; N] {
    let mut found = [None; N];
    simulator.registers(|known, value| {
        let known = match chip {
            ChipSelect::First => known,
            _ => known.strip_suffix("_2").unwrap_or_default(),
        };
        if let Some(place) = names.iter().position(|&name| name == known) {
            found[place] = Some(value);
        }
    });
    found
}

/// Where the next data goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Cgram(u8),
    /// A character, at an address of the chip.
    Ddram(u8),
    /// Symbols, registers, or the dots of a graphic chip.
    Other,
}

impl Destination {
    /// The RAM maps are those of docs/chips.md.
    pub fn of(simulator: &Simulator, chip: ChipSelect) -> Self {
        let family = simulator.panel().chip().family();
        let [Some(address), in_cgram, page] =
            registers(simulator, chip, ["address", "in_cgram", "page"])
        else {
            return Self::Other;
        };
        match (family, address) {
            ("hd44780", _) if in_cgram == Some(1) => Self::Cgram(address),
            ("sed123x", ..0x20) => Self::Cgram(address),
            ("sed124x", ..0x30) if page == Some(1) => Self::Cgram(address),
            ("sed124x", 0x30..) if page == Some(0) => Self::Ddram(address),
            ("hd44780" | "sed1200", _) | ("sed123x", 0x30..0x70) => Self::Ddram(address),
            _ => Self::Other,
        }
    }
}
