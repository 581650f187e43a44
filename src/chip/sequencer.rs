//! The writes that make any chip do something.

use super::address::Address;
use super::control::{Feature, Settings, Symbols};
use super::family::{Out, Sequences};
use super::{Canvas, Cell, Chip, Cursor, Frame, Lamp, Panel, Power, Unsupported};
use crate::Glyph;
use crate::bus::{Interface, Step};
use crate::rom::OptionRom;

/// Writes sequences for one panel, and remembers what the chip holds so as to send only changes.
///
/// Each method hands its steps to `sink`. None relies on behaviour that the manuals leave open,
/// and each leaves the chip ready for text at the cursor's cell.
///
/// ```
/// use cgrom::Glyph;
/// use cgrom::chip::{Chip, Panel, Sequencer};
///
/// let arrow = Glyph::from_rows([0x00, 0x01, 0x05, 0x09, 0x1F, 0x08, 0x04, 0x00]).unwrap();
/// let mut bytes = Vec::new();
/// Sequencer::new(Panel::new(Chip::Sed1200))
///     .load_glyphs(1, &[arrow], &mut |step| bytes.extend(step.write().map(|write| write.byte)))?;
/// assert_eq!(bytes, [0x21, 0x40, 0x41, 0x45, 0x49, 0x5F, 0x48, 0x44, 0x40, 0x80]);
/// # Ok::<(), cgrom::chip::Unsupported>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
// Small fields first, as in `Frame`.
#[repr(C)]
pub struct Sequencer {
    /// Where the address counter is, if that is known.
    pub(super) counter: Option<Address>,
    pub(super) cursor: Cell,
    pub(super) held: Frame,
    pub(super) settings: Settings,
    symbols: Symbols,
}

impl Sequencer {
    /// A sequencer for the chip's usual interface. It takes the chip to be as
    /// [`initialise`](Self::initialise) leaves it.
    pub fn new(panel: Panel) -> Self {
        Self::after(panel, Settings::initial(&panel, panel.family.interfaces[0]))
    }

    /// A sequencer for another interface.
    ///
    /// # Errors
    ///
    /// If the chip lacks the interface.
    pub fn with_interface(panel: Panel, interface: Interface) -> Result<Self, Unsupported> {
        panel.check_interface(interface)?;
        Ok(Self::after(panel, Settings::initial(&panel, interface)))
    }

    #[inline(always)]
    const fn after(panel: Panel, settings: Settings) -> Self {
        Self {
            settings,
            held: Frame::new(panel),
            cursor: Cell { line: 0, column: 0 },
            counter: None,
            symbols: [0; _],
        }
    }

    /// Initialises a chip, and only then makes its sequencer.
    ///
    /// Inlined, this lets a driver be built in its final place. One that had lent itself to the
    /// sequence would be copied there, and take twice the stack.
    #[inline(always)]
    pub(crate) fn start(panel: Panel, interface: Interface, sink: &mut dyn FnMut(Step)) -> Self {
        let contrast = Settings::initial(&panel, interface).contrast;
        let counter = send_initialisation(panel, interface, contrast, sink);
        Self {
            counter,
            ..Self::after(panel, Settings::initial(&panel, interface))
        }
    }

    /// The panel.
    pub const fn panel(&self) -> Panel {
        self.held.panel()
    }

    /// What the chip holds, with every CGRAM glyph loaded so far.
    pub const fn frame(&self) -> &Frame {
        &self.held
    }

    fn chip(&self) -> Chip {
        self.panel().chip()
    }

    /// Runs one of the family's sequences, which may move the address counter.
    pub(super) fn run<T>(
        &mut self,
        sink: &mut dyn FnMut(Step),
        sequence: impl FnOnce(&dyn Sequences, &mut Out<'_>) -> T,
    ) -> T {
        self.counter = None;
        sequence(
            self.held.panel.family.sequences,
            &mut Out {
                panel: &self.held.panel,
                settings: &mut self.settings,
                sink,
            },
        )
    }

    /// Runs a sequence, then returns to the cursor.
    fn control(
        &mut self,
        sink: &mut dyn FnMut(Step),
        sequence: impl FnOnce(&dyn Sequences, &mut Out<'_>),
    ) {
        self.run(sink, sequence);
        self.return_to_cursor(sink);
    }

    /// Brings the address counter to the cursor, and on a pair hands the cursor to the chip that has its cell.
    pub(super) fn return_to_cursor(&mut self, sink: &mut dyn FnMut(Step)) {
        let chip = self.held.panel.controller(self.cursor);
        let changes_chip = core::mem::replace(&mut self.settings.cursor_chip, chip) != chip;
        if changes_chip && self.settings.cursor != Cursor::Off {
            self.run(sink, |family, out| family.cursor(out));
        }
        self.seek(self.cursor, sink);
    }

    fn check(&self, what: &'static str, number: u8, exists: bool) -> Result<(), Unsupported> {
        exists.then_some(()).ok_or(Unsupported::Number {
            chip: self.chip(),
            what,
            number,
        })
    }

    /// From hardware reset to a lit, blank screen, with all RAM cleared. It keeps the contrast set before.
    pub fn initialise(&mut self, sink: &mut dyn FnMut(Step)) {
        let (
            panel,
            Settings {
                interface,
                contrast,
                ..
            },
        ) = (self.panel(), self.settings);
        *self = Self::after(panel, Settings::initial(&panel, interface));
        self.settings.contrast = contrast;
        self.counter = send_initialisation(panel, interface, contrast, sink);
    }

    /// Sends any command, to both chips of a pair, with the pause that it needs.
    ///
    /// The sequencer sets the address again before its next write, and it understands the HD44780's
    /// Clear. It cannot know what other commands change, so undo one that affects how text is
    /// written, such as the entry mode or the SED124x's RE.
    pub fn command(&mut self, byte: u8, sink: &mut dyn FnMut(Step)) {
        if self.run(sink, |family, out| family.raw_command(byte, out)) {
            self.held.fill(Frame::SPACE);
        }
    }

    /// Changes the dots of a graphic chip from `old` to `new`.
    ///
    /// # Errors
    ///
    /// On a character chip.
    pub fn draw(
        &mut self,
        old: &Canvas,
        new: &Canvas,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.panel().require(Feature::Graphics)?;
        self.run(sink, |family, out| family.draw(old, new, out));
        Ok(())
    }

    /// Loads glyphs into CGRAM from slot `first` on. Their codes are their slots.
    ///
    /// # Errors
    ///
    /// If a slot does not exist, or a glyph is taller than the cell.
    pub fn load_glyphs(
        &mut self,
        first: u8,
        glyphs: &[Glyph],
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        let layout = self.panel().layout().ok_or(self.panel().lacks("CGRAM"))?;
        for (slot, glyph) in (first..=u8::MAX).zip(glyphs) {
            self.check("CGRAM slot", slot, slot < layout.cgram_slots())?;
            self.check(
                "glyph row",
                glyph.rows_used(),
                glyph.rows_used() <= layout.cell_rows(),
            )?;
        }
        (first..=u8::MAX)
            .zip(glyphs)
            .for_each(|(slot, glyph)| self.load(slot, glyph, sink));
        self.return_to_cursor(sink);
        Ok(())
    }

    /// Selects the option ROM, and whether the codes from 00 up come from CGRAM.
    ///
    /// # Errors
    ///
    /// If the chip lacks the option ROM, or cannot switch CGRAM off.
    pub fn select_rom(
        &mut self,
        option_rom: OptionRom,
        cgram_on: bool,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        let exists = self
            .panel()
            .layout()
            .is_some_and(|layout| layout.selections().any(|rom| rom == option_rom));
        self.check("option ROM", option_rom.number(), exists)?;
        if !cgram_on {
            self.panel().require(Feature::CgramSwitch)?;
        }
        self.select(option_rom, cgram_on, sink);
        Ok(())
    }

    /// Makes lines twice as high: bit 0 for the first.
    ///
    /// # Errors
    ///
    /// On any chip but the SED124x, or for a line beyond the fourth.
    pub fn set_double_height(
        &mut self,
        lines: u8,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.panel().require(Feature::DoubleHeight)?;
        self.check("set of lines", lines, lines < 16)?;
        self.stretch(lines, sink);
        Ok(())
    }

    /// Moves the cursor.
    ///
    /// # Errors
    ///
    /// If the cell is not on show.
    pub fn move_to(&mut self, cell: Cell, sink: &mut dyn FnMut(Step)) -> Result<(), Unsupported> {
        self.check_cell(cell)?;
        self.place_cursor(cell, sink);
        Ok(())
    }

    /// Moves the cursor to a cell that is on show.
    pub(crate) fn place_cursor(&mut self, cell: Cell, sink: &mut dyn FnMut(Step)) {
        self.cursor = cell;
        self.return_to_cursor(sink);
    }

    /// Refuses a cell that is not on show.
    pub(crate) fn check_cell(&self, Cell { line, column }: Cell) -> Result<(), Unsupported> {
        let panel = &self.held.panel;
        self.check("column", column, column < panel.columns())?;
        let lines = panel.text_lines(self.held.double_height);
        self.check("line", line, line < lines && panel.layout().is_some())
    }

    /// Writes a code at the cursor, which moves on and wraps from line to line.
    ///
    /// # Errors
    ///
    /// If the cursor's cell is not on show.
    pub fn write_code(&mut self, code: u8, sink: &mut dyn FnMut(Step)) -> Result<(), Unsupported> {
        self.move_to(self.cursor, sink)?;
        self.put(self.cursor, code, sink);
        let lines = self.panel().text_lines(self.held.double_height);
        let next = self
            .panel()
            .cells()
            .find(|&cell| cell > self.cursor && cell.line < lines);
        self.move_to(next.unwrap_or_default(), sink)
    }

    /// Shows or hides the cursor.
    ///
    /// # Errors
    ///
    /// If the chip lacks that cursor.
    pub fn set_cursor(
        &mut self,
        cursor: Cursor,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.check_cursor(cursor)?;
        self.settings.cursor = cursor;
        self.settings.cursor_chip = self.held.panel.controller(self.cursor);
        self.control(sink, |family, out| family.cursor(out));
        Ok(())
    }

    pub(crate) fn check_cursor(&self, cursor: Cursor) -> Result<(), Unsupported> {
        if cursor.is_double() {
            self.panel().require(Feature::DoubleCursor)?;
        }
        self.panel().require(Feature::Cursor)
    }

    /// Enters or leaves standby or sleep, or prepares for the supply to be removed.
    ///
    /// # Errors
    ///
    /// If the chip lacks that state.
    pub fn set_power(
        &mut self,
        power: Power,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        if power == Power::Sleep {
            self.panel().require(Feature::Sleep)?;
        }
        self.control(sink, |family, out| family.power(power, out));
        Ok(())
    }

    /// Sets the contrast register, below [`Chip::contrast_steps`].
    ///
    /// A higher value is darker on the SED123x and lighter on the SED124x.
    ///
    /// # Errors
    ///
    /// If the chip lacks that level.
    pub fn set_contrast(
        &mut self,
        level: u8,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.check(
            "contrast",
            level,
            level < self.panel().family.contrast_steps,
        )?;
        self.settings.contrast = level;
        self.control(sink, |family, out| family.contrast(out));
        Ok(())
    }

    /// Sets a symbol, numbered from 1. On the SED124x the five symbols of a byte blink together.
    ///
    /// # Errors
    ///
    /// If the chip lacks the symbol, or cannot blink it.
    pub fn set_symbol(
        &mut self,
        number: u8,
        lamp: Lamp,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.check(
            "symbol",
            number,
            (1..=self.chip().symbols()).contains(&number),
        )?;
        match lamp {
            Lamp::Blinking => self.panel().require(Feature::SymbolBlink)?,
            Lamp::FastBlinking => return Err(self.panel().lacks(Feature::FastBlink.description())),
            Lamp::Off | Lamp::On => {}
        }
        let mut symbols = self.symbols;
        self.control(sink, |family, out| {
            family.symbol(number - 1, lamp, &mut symbols, out)
        });
        self.symbols = symbols;
        Ok(())
    }

    /// Sets a static icon, numbered from 1. The SED123x shows its icon in standby only.
    ///
    /// # Errors
    ///
    /// If the chip lacks the icon, or cannot blink it so.
    pub fn set_icon(
        &mut self,
        number: u8,
        lamp: Lamp,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.check(
            "static icon",
            number,
            (1..=self.chip().icons()).contains(&number),
        )?;
        if lamp == Lamp::FastBlinking {
            self.panel().require(Feature::FastBlink)?;
        }
        self.control(sink, |family, out| family.icon(number - 1, lamp, out));
        Ok(())
    }

    /// Scrolls the display up by 0 to 3 lines.
    ///
    /// # Errors
    ///
    /// On any chip but the SED124x, or for more than three lines.
    pub fn scroll(&mut self, lines: u8, sink: &mut dyn FnMut(Step)) -> Result<(), Unsupported> {
        self.check("scroll", lines, lines < 4)?;
        self.panel().require(Feature::Scrolling)?;
        self.control(sink, |family, out| family.scroll(lines, out));
        Ok(())
    }

    /// Makes lines blink: bit 0 for the first.
    ///
    /// # Errors
    ///
    /// On any chip but the SED124x, or for a line beyond the fourth.
    pub fn blink_lines(
        &mut self,
        lines: u8,
        sink: &mut dyn FnMut(Step),
    ) -> Result<(), Unsupported> {
        self.check("set of lines", lines, lines < 16)?;
        self.panel().require(Feature::LineBlink)?;
        let in_ram = self.lines_in_ram(lines);
        self.control(sink, |family, out| family.blink_lines(in_ram, out));
        Ok(())
    }
}

/// Returns the command with which it leaves the address at the first cell.
#[inline(never)]
fn send_initialisation(
    panel: Panel,
    interface: Interface,
    contrast: u8,
    sink: &mut dyn FnMut(Step),
) -> Option<Address> {
    let mut settings = Settings::initial(&panel, interface);
    (settings.contrast, settings.display_on) = (contrast, false);
    panel.family.sequences.initialise(&mut Out {
        panel: &panel,
        settings: &mut settings,
        sink,
    });
    let home = panel.address_command(Cell::default(), 0)?;
    home.send(sink);
    Some(home)
}
