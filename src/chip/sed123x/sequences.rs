//! Sequences and bus times of the SED123x.

use super::{
    Command, DDRAM, IconMode, LINE_PITCH, Lines, ROWS, SLOTS, SYMBOL_RAM, line_length, symbol_bit,
};
use crate::Glyph;
use crate::bus::{ChipSelect, Interface, ParallelTiming, SerialTiming, Timing};
use crate::chip::address::Address;
use crate::chip::control::Symbols;
use crate::chip::family::{Family, Out, SUPPLY_SETTLES_MICROS, Sequences};
use crate::chip::{Cell, Cursor, Feature, Frame, Lamp, Panel, Power};

pub(in crate::chip) static FAMILY: Family = Family {
    layout: Some(&crate::rom::family::SED123X),
    interfaces: &[
        Interface::Parallel8,
        Interface::Parallel4,
        Interface::Serial,
    ],
    features: Feature::set(&[
        Feature::Cursor,
        Feature::DoubleCursor,
        Feature::Sleep,
        Feature::CgramSwitch,
        Feature::FastBlink,
        Feature::SupplySource,
    ]),
    contrast_steps: 16,
    sequences: &Commands,
};

struct Commands;

#[inline(always)]
fn send(out: &mut Out<'_>, command: Command) {
    out.command(command.encode());
}

fn display(out: &mut Out<'_>, on: bool) {
    out.settings.display_on = on;
    let cursor = out.settings.cursor;
    send(
        out,
        Command::Display {
            cursor: cursor != Cursor::Off,
            blink: cursor.blinks(),
            double_cursor: cursor.is_double(),
            on,
        },
    );
}

/// Switches the circuits that the board leaves to the chip.
fn supply(out: &mut Out<'_>, on: bool) {
    let supply = out.panel.supply();
    send(
        out,
        Command::Supply {
            regulator: on && supply.uses_regulator(),
            follower: on && supply.uses_followers(),
            booster: on && supply.uses_booster(),
        },
    );
}

/// The booster needs the oscillator, so that comes first.
fn start_supply(out: &mut Out<'_>) {
    send(
        out,
        Command::PowerSave {
            oscillator: true,
            power_save: false,
        },
    );
    supply(out, true);
}

/// The slower of the technical manual and the datasheet, which has a slower serial clock and chip select.
pub(in crate::chip) fn timing(millivolts: u16) -> Option<Timing> {
    let (cycle, pulse, address_hold) = match millivolts {
        3000..=3600 => (500, 100, 350),
        2700..3000 => (550, 120, 400),
        2400..2700 => (650, 150, 500),
        _ => return None,
    };
    Some(Timing {
        parallel: ParallelTiming {
            cycle,
            pulse,
            recovery: 0,
            address_setup: 60,
            address_hold: 30,
            data_setup: 100,
            data_hold: 50,
        },
        serial: Some(SerialTiming {
            cycle: 1000,
            pulse: 300,
            address_setup: 50,
            address_hold,
            data_setup: 50,
            data_hold: 50,
            select_setup: 150,
            select_hold: 700,
        }),
        execution: 0,
    })
}

impl Sequences for Commands {
    fn initialise(&self, out: &mut Out<'_>) {
        self.select_rom(out);
        send(out, Command::StaticIcon(IconMode::Off));
        self.contrast(out);
        start_supply(out);
        (0..SLOTS).for_each(|slot| self.load_glyph(slot, &Glyph::BLANK, out));
        for line in 0..out.panel.lines() {
            send(out, Command::Address(DDRAM + line * LINE_PITCH));
            out.repeat(Frame::SPACE, line_length(*out.panel));
        }
        send(out, Command::Address(SYMBOL_RAM));
        out.repeat(0, line_length(*out.panel));
        out.wait(SUPPLY_SETTLES_MICROS);
        display(out, true);
    }

    fn power(&self, power: Power, out: &mut Out<'_>) {
        if power == Power::On {
            start_supply(out);
            out.wait(SUPPLY_SETTLES_MICROS);
            display(out, true);
            return;
        }
        display(out, false);
        supply(out, false);
        send(
            out,
            Command::PowerSave {
                oscillator: power == Power::Standby,
                power_save: true,
            },
        );
        if power == Power::Off {
            out.wait(SUPPLY_SETTLES_MICROS);
        }
    }

    fn address(&self, _: &Panel, cell: Cell) -> Option<Address> {
        Address::new(
            ChipSelect::First,
            Command::Address(DDRAM + cell.line * LINE_PITCH + cell.column).encode(),
        )
    }

    fn load_glyph(&self, slot: u8, glyph: &Glyph, out: &mut Out<'_>) {
        send(out, Command::Address(slot * 8));
        out.data(&glyph.rows()[..ROWS.into()]);
    }

    fn select_rom(&self, out: &mut Out<'_>) {
        let lines = match out.panel.lines() {
            4 => Lines::Four,
            3 => Lines::Three,
            _ => Lines::Two,
        };
        send(
            out,
            Command::System {
                lines,
                cgram: out.settings.cgram_on,
            },
        );
    }

    fn contrast(&self, out: &mut Out<'_>) {
        send(out, Command::Contrast(out.settings.contrast));
    }

    fn cursor(&self, out: &mut Out<'_>) {
        display(out, out.settings.display_on);
    }

    fn symbol(&self, index: u8, lamp: Lamp, held: &mut Symbols, out: &mut Out<'_>) {
        let (offset, place) = symbol_bit(index, out.panel.chip().symbols());
        let stored = &mut held[usize::from(offset)];
        *stored = *stored & !(1 << place) | u8::from(lamp == Lamp::On) << place;
        let byte = *stored;
        send(out, Command::Address(SYMBOL_RAM + offset));
        out.data(&[byte]);
    }

    fn icon(&self, _: u8, lamp: Lamp, out: &mut Out<'_>) {
        let mode = match lamp {
            Lamp::Off => IconMode::Off,
            Lamp::On => IconMode::On,
            Lamp::Blinking => IconMode::SlowBlink,
            Lamp::FastBlinking => IconMode::FastBlink,
        };
        send(out, Command::StaticIcon(mode));
    }
}
