//! The commands for a character chip's cells, CGRAM and ROM. Each comes from the sequencer or the panel.

use std::collections::BTreeSet;

use crate::Glyph;
use crate::bus::ChipSelect;
use crate::chip::{Cell, Frame, Panel, Sequencer, Unsupported};
use crate::codegen::firmware::script::{Script, irregular};
use crate::codegen::firmware::table::{Table, Tables};

/// In place of the address of a line that a double-height one has pushed off the glass.
const NO_LINE: u8 = 0;

/// Cuts the cells into runs of equal length whose addresses follow each other. Most often a run is a line.
pub(super) fn add_addresses(
    tables: &mut Tables,
    panel: Panel,
    heights: &[u8],
) -> Result<(), Unsupported> {
    let cells: Vec<Cell> = panel.cells().collect();
    let address = |cell, heights| panel.address(cell, heights).unwrap_or(NO_LINE);
    let is_backwards = panel.columns() > 1 && address(cells[1], 0) < address(cells[0], 0);
    let is_unbroken = |run: &[Cell]| {
        let step = if is_backwards { -1 } else { 1 };
        (run.windows(2))
            .all(|pair| address(pair[0], 0).checked_add_signed(step) == Some(address(pair[1], 0)))
    };
    let columns = usize::from(panel.columns());
    let length = (1..=columns)
        .rfind(|&length| columns.is_multiple_of(length) && cells.chunks(length).all(is_unbroken))
        .filter(|&length| length == columns || panel.lines() == 1)
        .ok_or(irregular(panel))?;
    let mut table = Table::new(
        "addresses",
        "For each set of line heights, the lowest address of each run of cells.",
    );
    for &heights in heights {
        let lowest = |run: &[Cell]| address(run[0], heights).min(address(run[length - 1], heights));
        table.push(cells.chunks(length).map(lowest).collect(), "");
    }
    tables.add(table);
    let on_second_chip = (cells.chunks(length).enumerate())
        .filter(|(_, run)| panel.controller(run[0]) == ChipSelect::Second)
        .map(|(number, _)| 1_usize << number);
    tables
        .constant("RUN", length)
        .constant("RUNS", cells.len() / length)
        .constant("SECOND_CHIP_RUNS", on_second_chip.sum::<usize>());
    tables
        .template
        .switch("backwards", is_backwards)
        .switch("heights", heights.len() > 1);
    Ok(())
}

/// Learns how CGRAM is loaded by watching the sequencer load one row at a time.
pub(super) fn add_upload(
    tables: &mut Tables,
    sequencer: &Sequencer,
    rows: usize,
) -> Result<(), Unsupported> {
    let load = |slot, glyph| {
        Script::record(sequencer, |chip, sink| {
            chip.load_glyphs(slot, &[glyph], sink)
        })
    };
    let (mut script, second_slot) = (load(0, Glyph::BLANK)?, load(1, Glyph::BLANK)?);
    script.learn(0, &second_slot)?;
    for row in 0..rows as u8 {
        script.learn(1 + row, &load(0, Glyph::BLANK.inverted(row..row + 1))?)?;
    }
    tables.constant("SLOT_STEP", script.value_for(0, &second_slot)?);
    tables.add(script.table(
        "upload",
        "The script that takes the offset of a slot and the rows of a glyph.",
    )?);
    Ok(())
}

/// Numbers each ROM selection together with each set of double-height lines.
pub(super) struct Modes {
    /// The sets in use, the empty one first.
    pub heights: Vec<u8>,
}

impl Modes {
    pub fn new<'f>(frames: impl Iterator<Item = &'f Frame>) -> Self {
        let heights: BTreeSet<u8> = frames.map(Frame::double_height).chain([0]).collect();
        Self {
            heights: heights.into_iter().collect(),
        }
    }

    /// From one selection to the next. It is a power of two, since small processors cannot divide.
    fn step(&self) -> usize {
        self.heights.len().next_power_of_two()
    }

    pub fn number(&self, selection: usize, heights: u8) -> u8 {
        (selection * self.step() + self.heights.partition_point(|&other| other < heights)) as u8
    }

    /// Adds the script that enters a mode, and its values for each, if the project has more than one.
    pub fn add_to(
        &self,
        tables: &mut Tables,
        sequencer: &Sequencer,
        selections: &[Frame],
    ) -> Result<(), Unsupported> {
        tables.constant("MODE_STEP", self.step());
        if selections.len() * self.step() == 1 {
            return Ok(());
        }
        let enter = |selection: &Frame, lines: u8| {
            Script::record(sequencer, |chip, sink| {
                chip.select_rom(selection.option_rom(), selection.cgram_on(), sink)?;
                match self.heights.len() {
                    1 => Ok(()),
                    _ => chip.set_double_height(lines, sink),
                }
            })
        };
        let mut script = enter(&selections[0], 0)?;
        let mut learn = |value: u8, other: Script| {
            script.learn(value, &other)?;
            script.value_for(value, &other)
        };
        let of_selections = (selections.iter())
            .map(|selection| learn(0, enter(selection, 0)?))
            .collect::<Result<Vec<u8>, _>>()?;
        let mut of_heights = (self.heights.iter())
            .map(|&lines| learn(1, enter(&selections[0], lines)?))
            .collect::<Result<Vec<u8>, _>>()?;
        of_heights.resize(self.step(), 0);
        let values = (of_selections.iter())
            .flat_map(|&first| of_heights.iter().flat_map(move |&second| [first, second]));
        let about =
            "For each mode, the values of its script: for the ROM selection, and for the heights.";
        tables.add(Table::of("modes", about, values.collect()));
        let about = "The script that selects a ROM and sets the heights of the lines.";
        tables.add(script.table("mode", about)?);
        tables.template.switch("modes", true);
        Ok(())
    }
}
