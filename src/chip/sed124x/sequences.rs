//! Sequences and bus times of the SED124x.

use super::{
    CONTRAST, Command, DDRAM, ICON_BLINK_RAM, ICON_RAM, LINE_LENGTH, RAM_LINES, SLOTS,
    SYMBOL_BLINK_HIDES, SYMBOL_BLINKS, SYMBOL_BYTES, SYMBOL_RAM, lamp_bit,
};
use crate::Glyph;
use crate::bus::{ChipSelect, Interface, ParallelTiming, SerialTiming, Timing};
use crate::chip::address::Address;
use crate::chip::control::Symbols;
use crate::chip::family::{Family, Out, SUPPLY_SETTLES_MICROS, Sequences};
use crate::chip::{Bias, Cell, Cursor, Feature, Frame, Lamp, Panel, Power, ResistorRatio};

pub(in crate::chip) static FAMILY: Family = Family {
    layout: Some(&crate::rom::family::SED124X),
    interfaces: &[
        Interface::Parallel8,
        Interface::Parallel4,
        Interface::Serial,
    ],
    features: Feature::set(&[
        Feature::Cursor,
        Feature::Sleep,
        Feature::CgramSwitch,
        Feature::Mirroring,
        Feature::DoubleHeight,
        Feature::Scrolling,
        Feature::LineBlink,
        Feature::SymbolBlink,
        Feature::SupplySource,
        Feature::SupplyTuning,
    ]),
    contrast_steps: 32,
    sequences: &Commands,
};

struct Commands;

#[inline(always)]
fn send(out: &mut Out<'_>, command: Command) {
    out.command(command.encode());
}

fn select_registers(out: &mut Out<'_>, extended: bool) {
    let (cursor, on) = (out.settings.cursor, out.settings.display_on);
    send(
        out,
        Command::Display {
            cursor: cursor != Cursor::Off,
            blink: cursor == Cursor::Blinking,
            extended,
            on,
        },
    );
}

/// Runs commands with RE set, and clears it again.
fn extended(out: &mut Out<'_>, commands: impl FnOnce(&mut Out<'_>)) {
    select_registers(out, true);
    commands(out);
    select_registers(out, false);
}

fn display(out: &mut Out<'_>, on: bool) {
    out.settings.display_on = on;
    select_registers(out, false);
}

fn store(out: &mut Out<'_>, address: u8, bytes: &[u8]) {
    send(out, Command::Address(address));
    out.data(bytes);
}

/// Switches the circuits that the board leaves to the chip.
fn supply(out: &mut Out<'_>, on: bool) {
    let supply = out.panel.supply();
    send(
        out,
        Command::Supply {
            high_power: on && supply.is_high_power(),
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

/// Sets the bias and the resistor ratio, unless they are as reset leaves them.
fn tune_supply(out: &mut Out<'_>) {
    let (bias, ratio) = (
        out.panel.supply().bias(),
        out.panel.supply().resistor_ratio(),
    );
    if (bias, ratio) != Default::default() {
        let command = Command::Bias {
            internal_resistor: ratio != ResistorRatio::External,
            quarter_bias: bias == Bias::Quarter,
            ratio: ratio as u8,
        };
        extended(out, |out| send(out, command));
    }
}

fn fill(out: &mut Out<'_>, address: u8, byte: u8, count: u8) {
    send(out, Command::Address(address));
    out.repeat(byte, count);
}

fn set_bits(byte: &mut u8, mask: u8, on: bool) -> u8 {
    *byte = if on { *byte | mask } else { *byte & !mask };
    *byte
}

pub(in crate::chip) fn timing(millivolts: u16) -> Option<Timing> {
    let (cycle, pulse, clock, half_clock, address_hold, select_hold) = match millivolts {
        4500..=5500 => (300, 60, 700, 250, 250, 500),
        2400..4500 => (500, 100, 1000, 300, 300, 700),
        1800..2400 => (1000, 200, 2000, 300, 500, 900),
        _ => return None,
    };
    Some(Timing {
        parallel: ParallelTiming {
            cycle,
            pulse,
            recovery: pulse,
            address_setup: 60,
            address_hold: 30,
            data_setup: pulse,
            data_hold: 50,
        },
        serial: Some(SerialTiming {
            cycle: clock,
            pulse: half_clock,
            address_setup: 50,
            address_hold,
            data_setup: 50,
            data_hold: 50,
            select_setup: 150,
            select_hold,
        }),
        execution: 0,
    })
}

impl Sequences for Commands {
    fn initialise(&self, out: &mut Out<'_>) {
        // The manual asks for several, to leave any test mode.
        (0..3).for_each(|_| send(out, Command::Nop));
        display(out, false);
        self.select_rom(out);
        self.contrast(out);
        tune_supply(out);
        start_supply(out);
        fill(out, DDRAM, Frame::SPACE, RAM_LINES * LINE_LENGTH);
        extended(out, |out| {
            send(
                out,
                Command::MirrorCharacters(out.panel.command_mirror().is_horizontal()),
            );
            // Reset clears these too, but a processor may restart without resetting the chip.
            send(out, Command::Scroll(0));
            send(out, Command::DoubleHeight(0));
            fill(out, 0, 0, SLOTS * 8);
            fill(out, SYMBOL_RAM, 0, SYMBOL_BYTES);
        });
        send(out, Command::BlinkLines(0));
        store(out, ICON_RAM, &[0; 4]);
        out.wait(SUPPLY_SETTLES_MICROS);
        display(out, true);
    }

    fn power(&self, power: Power, out: &mut Out<'_>) {
        out.settings.asleep = matches!(power, Power::Sleep | Power::Off);
        let icons = out.settings.icons;
        // Icons are written only while the oscillator runs, and stick if it stops while they are lit.
        if power == Power::On {
            start_supply(out);
            out.wait(SUPPLY_SETTLES_MICROS);
            store(out, ICON_RAM, &icons);
            display(out, true);
            return;
        }
        display(out, false);
        send(
            out,
            Command::PowerSave {
                oscillator: true,
                power_save: true,
            },
        );
        supply(out, false);
        store(
            out,
            ICON_RAM,
            if power == Power::Standby {
                &icons
            } else {
                &[0; 4]
            },
        );
        if power != Power::Standby {
            send(
                out,
                Command::PowerSave {
                    oscillator: false,
                    power_save: true,
                },
            );
        }
        if power == Power::Off {
            out.wait(SUPPLY_SETTLES_MICROS);
        }
    }

    fn address(&self, _: &Panel, cell: Cell) -> Option<Address> {
        Address::new(
            ChipSelect::First,
            Command::Address(DDRAM + cell.line * LINE_LENGTH + cell.column).encode(),
        )
    }

    fn load_glyph(&self, slot: u8, glyph: &Glyph, out: &mut Out<'_>) {
        extended(out, |out| store(out, slot * 8, &glyph.rows()));
    }

    fn select_rom(&self, out: &mut Out<'_>) {
        let reverse_rows = out.panel.command_mirror().is_vertical();
        send(
            out,
            Command::System {
                option_rom: out.settings.option_rom,
                reverse_rows,
                cgram: out.settings.cgram_on,
            },
        );
    }

    fn double_height(&self, lines: u8, out: &mut Out<'_>) {
        extended(out, |out| send(out, Command::DoubleHeight(lines)));
    }

    fn contrast(&self, out: &mut Out<'_>) {
        store(out, CONTRAST, &[out.settings.contrast]);
    }

    fn cursor(&self, out: &mut Out<'_>) {
        select_registers(out, false);
    }

    fn symbol(&self, index: u8, lamp: Lamp, held: &mut Symbols, out: &mut Out<'_>) {
        let (offset, mask) = lamp_bit(index);
        let stored = &mut held[usize::from(offset)];
        let lit = set_bits(stored, mask, lamp != Lamp::Off) & 0x1F;
        // Clearing one symbol leaves its neighbours blinking.
        if lamp != Lamp::Off || lit == 0 {
            set_bits(
                stored,
                SYMBOL_BLINKS | SYMBOL_BLINK_HIDES,
                lamp == Lamp::Blinking,
            );
        }
        let byte = *stored;
        extended(out, |out| store(out, SYMBOL_RAM + offset, &[byte]));
    }

    fn icon(&self, index: u8, lamp: Lamp, out: &mut Out<'_>) {
        let (offset, mask) = lamp_bit(index);
        for (address, on) in [
            (ICON_RAM + offset, lamp != Lamp::Off),
            (ICON_BLINK_RAM + offset, lamp == Lamp::Blinking),
        ] {
            let byte = set_bits(&mut out.settings.icons[usize::from(address)], mask, on);
            if !out.settings.asleep {
                store(out, address, &[byte]);
            }
        }
    }

    fn scroll(&self, lines: u8, out: &mut Out<'_>) {
        extended(out, |out| send(out, Command::Scroll(lines)));
    }

    fn blink_lines(&self, lines: u8, out: &mut Out<'_>) {
        send(out, Command::BlinkLines(lines));
    }
}
