//! Text to a frame for a character chip.

use super::demand::Demand;
use super::flow::{Flow, Flowed, Item};
use super::line::Ruler;
use super::memo::Memo;
use super::palette::{Ink, Palette, Selection};
use super::resolve::resolve;
use super::{Event, LayoutError, Style, SubstitutionKind, Text};
use crate::chip::{Cell, Cgram, Feature, Frame, Panel, SlotSet, Unsupported};
use crate::rom::{GlyphSet, OptionRom, Table};

/// How much more a guaranteed character matters than one in the text: more than a screenful.
const GUARANTEE_WEIGHT: u32 = 10_000;

/// One screen of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Page<'t> {
    /// What to show.
    pub frame: Frame,
    /// The text for the next page, with [`Overflow::Page`](super::Overflow::Page).
    pub rest: Option<Text<'t>>,
    /// The last step of a [`Wrap::Marquee`](super::Wrap::Marquee) that moves anything.
    pub marquee_steps: u16,
}

/// Lays text out for a character chip, choosing the option ROM and the CGRAM glyphs that lose least.
///
/// ```
/// use cgrom::chip::{Chip, Panel};
/// use cgrom::rom::{BUILTIN_5X8, tables::HD44780_A00};
/// use cgrom::text::Composer;
///
/// let composer = Composer::new(Panel::new(Chip::Hd44780), HD44780_A00)?.with_font(BUILTIN_5X8);
/// let page = composer.compose("Łódź", None, &mut |event| assert!(!event.is_loss()))?;
/// assert_eq!(page.frame.cgram().count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Composer<'a> {
    panel: Panel,
    table: Table<'a>,
    font: GlyphSet<'a>,
    style: Style,
    reserved_slots: u8,
    prefers_font: bool,
    guaranteed: &'a str,
    option_rom: Option<OptionRom>,
}

/// Compared in order: what the reader loses, then what it costs to send.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    overflows: bool,
    loss: u32,
    loads: u32,
}

impl Cost {
    const HIGHEST: Self = Self {
        overflows: true,
        loss: u32::MAX,
        loads: u32::MAX,
    };
}

impl<'a> Composer<'a> {
    /// A composer that uses only the ROM.
    ///
    /// # Errors
    ///
    /// Unless the table is of the panel's family, and mirrored as the panel says.
    pub fn new(panel: Panel, table: Table<'a>) -> Result<Self, Unsupported> {
        panel.check_table(table)?;
        Ok(Self::unchecked(panel, table))
    }

    /// For a table that is known to suit the panel.
    pub(crate) fn unchecked(panel: Panel, table: Table<'a>) -> Self {
        Self {
            panel,
            table,
            font: GlyphSet::EMPTY,
            style: Style::default(),
            reserved_slots: 0,
            prefers_font: false,
            guaranteed: "",
            option_rom: None,
        }
    }

    /// Loads the characters that the ROM lacks from this font.
    pub const fn with_font(self, font: GlyphSet<'a>) -> Self {
        Self { font, ..self }
    }

    /// Arranges text in this style.
    pub const fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Leaves the last `count` CGRAM slots to the caller, and keeps CGRAM on for them.
    pub const fn reserving_slots(self, count: u8) -> Self {
        Self {
            reserved_slots: count,
            ..self
        }
    }

    /// Loads a character's own dots rather than take a look-alike or spelling from ROM, while slots last.
    pub const fn preferring_font(self) -> Self {
        Self {
            prefers_font: true,
            ..self
        }
    }

    /// Makes room for these characters before any in the text, so that fields can show them.
    pub const fn guaranteeing(self, characters: &'a str) -> Self {
        Self {
            guaranteed: characters,
            ..self
        }
    }

    /// Uses this option ROM rather than choose one.
    pub const fn with_option_rom(self, option_rom: OptionRom) -> Self {
        Self {
            option_rom: Some(option_rom),
            ..self
        }
    }

    /// The panel.
    pub const fn panel(&self) -> Panel {
        self.panel
    }

    /// The ROM.
    pub const fn table(&self) -> Table<'a> {
        self.table
    }

    /// Lays out the first screen of a text, and tells `report` of every departure from it.
    ///
    /// `previous` is what the chip holds, if known: its glyphs keep their slots.
    ///
    /// # Errors
    ///
    /// If the text does not fit and the style refuses that, or it needs double height and the chip has none.
    pub fn compose<'t>(
        &self,
        text: impl Into<Text<'t>>,
        previous: Option<&Frame>,
        report: &mut dyn FnMut(Event),
    ) -> Result<Page<'t>, LayoutError> {
        let mut frame = Frame::new(self.panel);
        let flowed = self.compose_into(&mut frame, &text.into(), previous, report)?;
        Ok(Page {
            frame,
            rest: flowed.rest,
            marquee_steps: flowed.marquee_steps,
        })
    }

    /// Like [`compose`](Self::compose), into a frame of the same panel, so that the stack holds only one.
    #[inline(never)]
    pub(crate) fn compose_into<'t>(
        &self,
        frame: &mut Frame,
        text: &Text<'t>,
        previous: Option<&Frame>,
        report: &mut dyn FnMut(Event),
    ) -> Result<Flowed<'t>, LayoutError> {
        self.choose_glyphs(frame, text, previous);
        self.fill(frame, text, report)
    }

    /// The code that shows a character in one cell of a frame without loss, as a field needs.
    pub fn code_in(&self, frame: &Frame, character: char) -> Option<u8> {
        let palette = self.palette(frame.option_rom, frame.cgram_on);
        let palette = palette.holding(Some(&frame.cgram));
        let resolved = resolve(character, &palette);
        match palette.ink(resolved.get(0)?)? {
            Ink::Code(code) if resolved.len() == 1 && !resolved.is_loss() => Some(code),
            _ => None,
        }
    }

    /// A palette with every glyph of the font on offer.
    pub(crate) const fn palette(&self, option_rom: OptionRom, cgram_on: bool) -> Palette<'a> {
        Palette {
            rom: Selection {
                table: self.table,
                option_rom,
                cgram_on,
            },
            font: self.font,
            prefers_font: self.prefers_font,
            cgram: None,
        }
    }

    /// Gives a frame the selection of the ROM and the glyphs that cost least.
    ///
    /// The selection that the chip has already is tried first and wins a tie, since it needs no command.
    #[inline(never)]
    fn choose_glyphs(&self, frame: &mut Frame, text: &Text<'_>, previous: Option<&Frame>) {
        let layout = self.table.layout();
        let roms = layout.option_roms.max(1);
        let wanted = self.option_rom.or(previous.map(Frame::option_rom));
        let first = wanted.filter(|rom| rom.bits() < roms).unwrap_or_default();
        let hides_glyphs = (self.table.packed().spans.first())
            .is_some_and(|span| span.first < layout.cgram_slots().into());
        let may_switch_off = hides_glyphs
            && self.reserved_slots == 0
            && self.panel.require(Feature::CgramSwitch).is_ok();
        let (mut best, mut cgram) = (Cost::HIGHEST, Cgram::EMPTY);
        let mut try_selection = |rom, cgram_on| {
            if best == Cost::default() || (self.option_rom.is_some() && rom != first) {
                return;
            }
            let cost = self.plan(text, &self.palette(rom, cgram_on), previous, &mut cgram);
            if cost < best {
                (best, frame.option_rom, frame.cgram_on, frame.cgram) =
                    (cost, rom, cgram_on, cgram);
            }
        };
        try_selection(first, true);
        for pass in 0..1 + u8::from(may_switch_off) {
            for rom in (0..roms).map(OptionRom::from_bits) {
                if pass == 1 || rom != first {
                    try_selection(rom, pass == 0);
                }
            }
        }
    }

    fn flow<'t>(
        &self,
        text: &Text<'t>,
        palette: &Memo<'_>,
        place: &mut dyn FnMut(Item),
    ) -> Result<Flowed<'t>, LayoutError> {
        let ruler = Ruler {
            character: &|character| palette.resolve(character).len() as u32,
            field_cell: 1,
        };
        Flow {
            style: self.style,
            width: self.panel.columns().into(),
            lines: self.panel.lines(),
            pitch: 1,
            ruler,
        }
        .run(*text, place)
    }

    /// Calls `visit` with each guaranteed character and each on the screen, and how much it matters.
    fn survey(
        &self,
        text: &Text<'_>,
        palette: &Memo<'_>,
        visit: &mut dyn FnMut(char, u32),
    ) -> bool {
        self.guaranteed
            .chars()
            .for_each(|character| visit(character, GUARANTEE_WEIGHT));
        let flowed = self.flow(text, palette, &mut |item| {
            if let Item::Character(_, character) = item {
                visit(character, 1);
            }
        });
        flowed.is_ok()
    }

    /// Chooses what `cgram` holds for a text, from the glyphs of an open palette.
    fn plan(
        &self,
        text: &Text<'_>,
        open: &Palette<'_>,
        previous: Option<&Frame>,
        cgram: &mut Cgram,
    ) -> Cost {
        let slots = self.table.layout().cgram_slots();
        let capacity = u8::from(open.rom.cgram_on) * slots.saturating_sub(self.reserved_slots);
        let mut demand = Demand::EMPTY;
        if self.gather(text, open, &mut demand) && demand.is_empty() {
            *cgram = Cgram::EMPTY;
            return Cost::default();
        }
        loop {
            demand.choose(capacity, previous, cgram);
            let palette = Memo::new(open.holding(Some(cgram)));
            let (mut used, mut loss) = (SlotSet::EMPTY, 0_u32);
            let fits = self.survey(text, &palette, &mut |character, weight| {
                let resolved = palette.resolve(character);
                loss = loss.saturating_add(weight * self.loss(resolved.kind));
                palette.for_each_ink(&resolved, &mut |ink| {
                    if let Ink::Code(code) = ink {
                        used = used.with(code);
                    }
                });
            });
            let (mut idle, mut loads) = (None, 0);
            for slot in 0..capacity {
                if let Some(glyph) = cgram.get(slot) {
                    idle = if used.contains(slot) {
                        idle
                    } else {
                        Some(glyph)
                    };
                    loads +=
                        u32::from(!previous.is_some_and(|frame| frame.cgram.holds(slot, glyph)));
                }
            }
            // A slot is idle if it holds half of a spelling, or if a wide substitute pushed its character off the page.
            match idle.filter(|_| fits) {
                Some(glyph) => demand.remove(glyph),
                None => {
                    return Cost {
                        overflows: !fits,
                        loss,
                        loads,
                    };
                }
            }
        }
    }

    /// Adds the glyphs that a text would load if there were slots for all, and returns whether it would then be whole.
    fn gather(&self, text: &Text<'_>, open: &Palette<'_>, demand: &mut Demand) -> bool {
        let without_slots = open.holding(Some(&Cgram::EMPTY));
        let (open, mut loses) = (&Memo::new(*open), false);
        let fits = self.survey(text, open, &mut |character, weight| {
            let resolved = open.resolve(character);
            loses |= self.loss(resolved.kind) > 0;
            open.for_each_ink(&resolved, &mut |ink| {
                if let Ink::Glyph(glyph) = ink {
                    // Between equal losses, the substitute that would take more cells loses more.
                    let denied = resolve(character, &without_slots);
                    demand.add(
                        &glyph,
                        weight * (self.loss(denied.kind) + denied.len() as u32),
                    );
                }
            });
        });
        fits && !loses
    }

    /// A replacement is worth three plain substitutes, and a substitute more than a screen of look-alikes.
    fn loss(&self, kind: Option<SubstitutionKind>) -> u32 {
        match kind {
            None | Some(SubstitutionKind::Invisible) => 0,
            Some(SubstitutionKind::LookAlike | SubstitutionKind::Spelling) => {
                self.prefers_font.into()
            }
            Some(SubstitutionKind::Plain) => 100,
            Some(SubstitutionKind::Replacement) => 300,
        }
    }

    /// Writes the cells of a frame whose glyphs are chosen.
    #[inline(never)]
    fn fill<'t>(
        &self,
        frame: &mut Frame,
        text: &Text<'t>,
        report: &mut dyn FnMut(Event),
    ) -> Result<Flowed<'t>, LayoutError> {
        let (open, cgram) = (self.palette(frame.option_rom, frame.cgram_on), frame.cgram);
        let palette = &Memo::new(open.holding(Some(&cgram)));
        frame.fill(open.rom.blank());
        let flowed = self.flow(text, palette, &mut |item| match item {
            Item::Character(spot, character) => {
                let resolved = palette.resolve(character);
                let mut cell = Cell {
                    line: spot.line,
                    column: spot.x,
                };
                palette.for_each_ink(&resolved, &mut |ink| {
                    if let Ink::Code(code) = ink {
                        frame.set_code(cell, code);
                    }
                    cell.column += 1;
                });
                let lacks_slot =
                    resolved.kind.is_some() && resolve(character, &open).kind < resolved.kind;
                if let Some(substitution) = resolved.substitution(lacks_slot) {
                    report(Event::Substitution(substitution));
                }
            }
            Item::Field { spot, index, width } => report(spot.field(index, width, spot.line)),
            Item::Event(event) => report(event),
        })?;
        if flowed.double_height != 0 {
            self.panel.require(Feature::DoubleHeight)?;
        }
        frame.double_height = flowed.double_height;
        Ok(flowed)
    }
}
