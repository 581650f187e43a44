//! What a family's folder provides: a `Model` that simulates it, a `FAMILY` that drives it, and its `timing`.

use core::panic::RefUnwindSafe;
use core::time::Duration;

use super::address::Address;
use super::control::{Feature, Settings, Symbols};
use super::{Canvas, Cell, Dark, Lamp, Panel, Power, Screen, Unwritten, Warning};
use crate::Glyph;
use crate::bus::{ChipSelect, Interface, Register, Step, Write};
use crate::rom::{Layout, Table};

/// The state of a simulated controller, from hardware reset.
pub(super) trait Controller {
    fn write(&mut self, write: Write) -> Option<Warning>;

    /// `None` where the chip cannot be read.
    fn read(&mut self, _chip: ChipSelect, _register: Register, _busy: bool) -> Option<u8> {
        None
    }

    /// How long the chip is busy after a write.
    fn execution_time(&self, _write: Write) -> Duration {
        Duration::ZERO
    }

    /// The interface that a chip listens on, where commands choose it.
    fn interface(&self, _chip: ChipSelect) -> Option<Interface> {
        None
    }

    /// The time in which everything that blinks comes round.
    fn blink_millis(&self) -> u16 {
        BLINK_MILLIS
    }

    fn dark(&self) -> Option<Dark>;

    /// Draws what the chip drives, before the mounting turns it.
    fn draw(&self, table: Option<Table<'_>>, time: Duration, screen: &mut Screen);

    /// Reports the RAM that the picture needs but that was never written.
    fn unwritten(&self, report: &mut dyn FnMut(Unwritten));

    /// Reports the registers by name.
    fn registers(&self, report: &mut dyn FnMut(&'static str, u8));
}

/// Where a sequence goes, and the settings that commands repeat.
pub(super) struct Out<'a> {
    pub panel: &'a Panel,
    pub settings: &'a mut Settings,
    pub sink: &'a mut dyn FnMut(Step),
}

/// What a sequence writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Command,
    /// The high nibble of a command, as in [`Step::HighNibble`].
    CommandNibble,
    Data,
}

impl Out<'_> {
    /// Writes a byte to the first chip, and on a pair another to the second.
    pub fn write_each(&mut self, kind: Kind, first: u8, second: u8) {
        let mut write = match kind {
            Kind::Data => Write::data(first),
            _ => Write::command(first),
        };
        loop {
            (self.sink)(match kind {
                Kind::CommandNibble => Step::HighNibble(write),
                _ => Step::Write(write),
            });
            if write.chip == ChipSelect::Second || !self.panel.is_pair() {
                return;
            }
            (write.chip, write.byte) = (ChipSelect::Second, second);
        }
    }

    /// Writes a byte to every chip of the module.
    #[inline(always)]
    pub fn write(&mut self, kind: Kind, byte: u8) {
        self.write_each(kind, byte, byte);
    }

    pub fn command(&mut self, byte: u8) {
        self.write(Kind::Command, byte);
    }

    pub fn data(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write(Kind::Data, byte);
        }
    }

    pub fn repeat(&mut self, byte: u8, count: u8) {
        for _ in 0..count {
            self.write(Kind::Data, byte);
        }
    }

    pub fn wait(&mut self, micros: u32) {
        (self.sink)(Step::Wait { micros });
    }
}

/// All that driving a chip needs. A panel points at its own, so firmware links no other family.
pub(super) struct Family {
    /// `None` for a graphic chip.
    pub layout: Option<&'static Layout>,
    /// The usual interface first.
    pub interfaces: &'static [Interface],
    /// A set made by [`Feature::set`].
    pub features: u16,
    pub contrast_steps: u8,
    pub sequences: &'static dyn Sequences,
}

impl Family {
    /// Written without a loop, so that it folds away for a constant chip.
    #[inline(always)]
    pub const fn has_interface(&self, interface: Interface) -> bool {
        let wanted = interface as u8;
        matches!(*self.interfaces, [found, ..] | [_, found, ..] | [_, _, found] if found as u8 == wanted)
    }

    pub const fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u8 & 1 == 1
    }
}

/// A family's command sequences, in the chip's own coordinates.
///
/// Each leaves the chip ready for an address command, and reads what it sets from `out.settings`.
/// The caller has checked the family's features and the range of every number.
pub(super) trait Sequences: Sync + RefUnwindSafe {
    /// From hardware reset to a blank, lit screen with all RAM cleared.
    fn initialise(&self, out: &mut Out<'_>);

    fn power(&self, power: Power, out: &mut Out<'_>);

    /// Any command with the pause that it needs. Returns whether it blanks the screen.
    fn raw_command(&self, byte: u8, out: &mut Out<'_>) -> bool {
        out.command(byte);
        false
    }

    /// The command that makes the next data write reach a cell; `None` on a graphic chip.
    fn address(&self, _panel: &Panel, _cell: Cell) -> Option<Address> {
        None
    }

    fn load_glyph(&self, _slot: u8, _glyph: &Glyph, _out: &mut Out<'_>) {}

    /// Selects the option ROM and switches CGRAM on or off.
    fn select_rom(&self, _out: &mut Out<'_>) {}

    fn double_height(&self, _lines: u8, _out: &mut Out<'_>) {}

    fn contrast(&self, _out: &mut Out<'_>) {}

    fn cursor(&self, _out: &mut Out<'_>) {}

    /// `index` counts from 0.
    fn symbol(&self, _index: u8, _lamp: Lamp, _held: &mut Symbols, _out: &mut Out<'_>) {}

    /// `index` counts from 0.
    fn icon(&self, _index: u8, _lamp: Lamp, _out: &mut Out<'_>) {}

    fn scroll(&self, _lines: u8, _out: &mut Out<'_>) {}

    fn blink_lines(&self, _lines: u8, _out: &mut Out<'_>) {}

    fn draw(&self, _old: &Canvas, _new: &Canvas, _out: &mut Out<'_>) {}
}

/// Makes the enums that dispatch to the families, without allocation. The variants carry the
/// folders' names, which are also the names in the catalogue.
macro_rules! families {
    ($($folder:ident),+) => {
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        enum FamilyId { $($folder),+ }

        #[allow(non_camel_case_types, clippy::large_enum_variant)]
        #[derive(Clone, Debug)]
        enum AnyModel { $($folder($folder::Model)),+ }

        impl FamilyId {
            fn name(self) -> &'static str {
                match self { $(Self::$folder => stringify!($folder)),+ }
            }

            /// Always inlined, like `timing`: for a constant chip only one arm is then linked.
            #[inline(always)]
            fn get(self) -> &'static family::Family {
                match self { $(Self::$folder => &$folder::FAMILY),+ }
            }

            #[inline(always)]
            fn timing(self, millivolts: u16) -> Option<crate::bus::Timing> {
                match self { $(Self::$folder => $folder::timing(millivolts)),+ }
            }

            fn model(self, panel: Panel) -> AnyModel {
                match self { $(Self::$folder => AnyModel::$folder($folder::Model::new(panel))),+ }
            }
        }

        impl AnyModel {
            /// Matched rather than called through `dyn`, so that it inlines: this is the hot path.
            #[inline]
            fn write(&mut self, write: crate::bus::Write) -> Option<Warning> {
                match self { $(Self::$folder(model) => family::Controller::write(model, write)),+ }
            }

            fn get(&self) -> &dyn family::Controller {
                match self { $(Self::$folder(model) => model),+ }
            }

            fn get_mut(&mut self) -> &mut dyn family::Controller {
                match self { $(Self::$folder(model) => model),+ }
            }
        }
    };
}
pub(super) use families;

/// Bit `index` of a command.
pub(super) const fn bit(byte: u8, index: u8) -> bool {
    byte >> index & 1 == 1
}

/// Up to four flags as the low bits of a command, the last one in bit 0.
#[inline(always)]
pub(super) const fn bits<const N: usize>(flags: [bool; N]) -> u8 {
    // Written out, since a build for size keeps a loop even over constants.
    #[inline(always)]
    const fn flag<const N: usize>(flags: [bool; N], bit: usize) -> u8 {
        ((bit < N && flags[N - 1 - bit]) as u8) << bit
    }
    const { assert!(N <= 4) };
    flag(flags, 0) | flag(flags, 1) | flag(flags, 2) | flag(flags, 3)
}

/// How long a built-in LCD supply is given to rise or fall. The manuals leave it to the capacitors.
pub(super) const SUPPLY_SETTLES_MICROS: u32 = 20_000;

/// The blink period where a manual says only "about 1 second" or "1 to 2 Hz".
pub(super) const BLINK_MILLIS: u16 = 1000;
