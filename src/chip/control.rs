//! What can be asked of a chip besides text, and the refusal when it cannot.

use super::{Chip, Panel};
use crate::bus::{ChipSelect, Interface};
use crate::rom::OptionRom;

/// How the cursor looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cursor {
    /// Not shown.
    #[default]
    Off,
    /// An underline, or on the SED123x an inverted cell.
    Steady,
    /// The whole cell blinks.
    Blinking,
    /// The SED123x's double cursor, which inverts two cells.
    Double,
    /// The SED123x's double cursor, blinking.
    DoubleBlinking,
}

impl Cursor {
    pub(super) const fn blinks(self) -> bool {
        matches!(self, Self::Blinking | Self::DoubleBlinking)
    }

    pub(super) const fn is_double(self) -> bool {
        matches!(self, Self::Double | Self::DoubleBlinking)
    }
}

/// The state of a symbol or static icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lamp {
    /// Unlit.
    Off,
    /// Lit.
    On,
    /// Lit half the time.
    Blinking,
    /// Blinking at 3 to 4 Hz, which only the static icon of the SED123x can.
    FastBlinking,
}

/// A power state. RAM is kept in all of them while the supply lasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Power {
    /// Awake, with the display on.
    On,
    /// The display is off, and static icons still show.
    Standby,
    /// The oscillator is stopped too.
    Sleep,
    /// Ready for the supply to be removed: the manuals' power-off sequence, which ends with a pause
    /// for the LCD voltages to fall.
    Off,
}

/// Something that only some families have.
#[derive(Clone, Copy)]
pub(crate) enum Feature {
    Cursor,
    DoubleCursor,
    Sleep,
    CgramSwitch,
    Mirroring,
    DoubleHeight,
    Scrolling,
    LineBlink,
    SymbolBlink,
    FastBlink,
    Graphics,
    SupplySource,
    SupplyTuning,
}

impl Feature {
    /// The features as bits.
    pub const fn set(features: &[Self]) -> u16 {
        match features {
            [] => 0,
            [first, rest @ ..] => 1 << *first as u8 | Self::set(rest),
        }
    }

    /// What follows "does not have". Inlined so that firmware carries only the words that it can return.
    #[inline(always)]
    pub const fn description(self) -> &'static str {
        match self {
            Self::Cursor => "a cursor",
            Self::DoubleCursor => "a double cursor",
            Self::Sleep => "a sleep mode",
            Self::CgramSwitch => "a switch for CGRAM",
            Self::Mirroring => "commands to mirror its picture",
            Self::DoubleHeight => "double-height lines",
            Self::Scrolling => "line scrolling",
            Self::LineBlink => "line blink",
            Self::SymbolBlink => "a blink bit for symbols",
            Self::FastBlink => "a fast blink for this lamp",
            Self::Graphics => "graphics",
            Self::SupplySource => "a built-in LCD supply",
            Self::SupplyTuning => "settings for bias, resistor ratio or high power",
        }
    }
}

/// Something that the chip cannot do. Nothing was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// The chip lacks a feature.
    #[error("the {chip} does not have {feature}")]
    Feature {
        /// The chip.
        chip: Chip,
        /// What it lacks.
        feature: &'static str,
    },
    /// The chip cannot be wired that way.
    #[error("the {chip} has no {interface} interface")]
    Interface {
        /// The chip.
        chip: Chip,
        /// What it lacks.
        interface: Interface,
    },
    /// A number is out of range.
    #[error("the {chip} has no {what} {number}")]
    Number {
        /// The chip.
        chip: Chip,
        /// What is numbered.
        what: &'static str,
        /// The number asked for.
        number: u8,
    },
}

#[cfg(feature = "codegen")]
impl From<Unsupported> for crate::Error {
    fn from(unsupported: Unsupported) -> Self {
        let (Unsupported::Feature { chip, .. }
        | Unsupported::Interface { chip, .. }
        | Unsupported::Number { chip, .. }) = unsupported;
        Self::new(crate::host::ErrorKind::Unsupported, unsupported.to_string())
            .with_help(format!("`cgrom chips {chip}` shows what it has"))
    }
}

/// The bytes of symbol RAM. They are no part of [`Settings`], so that initialisation has no copy on its stack.
pub(super) type Symbols = [u8; 32];

/// What the chip was last told. It cannot be read back, and one command often sets several of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// What starts as zero comes last, where one call clears it together with the symbols.
#[repr(C)]
pub(super) struct Settings {
    pub interface: Interface,
    pub display_on: bool,
    /// The register's value.
    pub contrast: u8,
    pub cgram_on: bool,
    /// The oscillator is stopped.
    pub asleep: bool,
    pub cursor: Cursor,
    /// The chip of a pair that shows the cursor.
    pub cursor_chip: ChipSelect,
    pub option_rom: OptionRom,
    /// The bytes of static icon RAM.
    pub icons: [u8; 4],
}

impl Settings {
    /// As initialisation leaves them.
    #[inline(always)]
    pub const fn initial(panel: &Panel, interface: Interface) -> Self {
        Self {
            interface,
            display_on: true,
            asleep: false,
            cursor: Cursor::Off,
            cursor_chip: ChipSelect::First,
            contrast: panel.family.contrast_steps / 2,
            option_rom: OptionRom::FIRST,
            cgram_on: true,
            icons: [0; 4],
        }
    }
}
