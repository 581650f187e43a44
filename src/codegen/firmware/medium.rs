//! What the tables need to know of a kind of chip, whether it shows cells or dots.

use super::atom::{Alphabet, Atom};
use super::table::Tables;
use crate::chip::Unsupported;
use crate::project::CompiledScreen;

/// The size of the glass in a runtime's terms. Its unit of length is the cell or the dot.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub lines: u8,
    /// What calls count in.
    pub columns: u8,
    /// The length of a column.
    pub pitch: u8,
    /// The length of each cell of a field.
    pub digit_width: u8,
    /// The length of a cell of a box, or of a menu's indent.
    pub cell_width: u8,
}

/// One line of text as a screen shows it.
pub(super) struct InkedLine<Ink> {
    /// The line of the glass at its top.
    pub row: u8,
    /// What its fields have as their `line`.
    pub field_line: u8,
    /// What a page needs at the start of this line.
    pub opening: Option<Atom>,
    /// Each ink with where it starts, from the left.
    pub inks: Vec<(u8, Ink)>,
}

/// One way to show a character.
#[derive(Clone)]
pub(super) struct Way<Ink> {
    pub inks: Vec<Ink>,
    pub is_lossy: bool,
}

/// What an ink does in a text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Role {
    /// The character that it alone shows, without loss.
    pub shows: Option<char>,
    /// The character that it adds to the text's UTF-8.
    pub writes: Option<char>,
    pub continues: bool,
}

impl Role {
    /// The role of one of the inks of a way to show a character.
    pub fn of<Ink>(character: char, way: &Way<Ink>, place: usize) -> Self {
        Self {
            shows: (way.inks.len() == 1 && !way.is_lossy).then_some(character),
            writes: (place == 0).then_some(character),
            continues: place > 0 || crate::text::clings(character),
        }
    }
}

/// Cells or dots.
pub(super) trait Medium {
    /// What fills a cell, or one glyph.
    type Ink: Copy + PartialEq;

    fn grid(&self) -> Grid;

    fn width(&self, ink: Self::Ink) -> u8;

    /// Whether a page shows this where nothing is drawn.
    fn is_background(&self, ink: Self::Ink) -> bool;

    fn lines(&self, screen: &CompiledScreen) -> Vec<InkedLine<Self::Ink>>;

    /// The first way to show a character on a screen that `fits`.
    fn way(
        &mut self,
        screen: &CompiledScreen,
        character: char,
        fits: impl Fn(&[Self::Ink]) -> bool,
    ) -> Option<Way<Self::Ink>>;

    fn atom(&mut self, screen: &CompiledScreen, ink: Self::Ink, role: Role) -> Atom;

    /// What a page needs before its first line.
    fn opening(&self, _screen: &CompiledScreen) -> Option<Atom> {
        None
    }

    /// What a page keeps ready for its fields, behind its last line.
    fn spares(&mut self, _screen: &CompiledScreen) -> Vec<Atom> {
        Vec::new()
    }

    /// The characters that firmware can print, sorted, each with its atoms. The last stands for any other.
    fn repertoire(&mut self) -> Vec<(char, Vec<Atom>)>;

    /// The atoms that the medium's own tables name.
    fn own_atoms(&mut self) -> Vec<Atom>;

    fn add_to(self, tables: &mut Tables, alphabet: &Alphabet) -> Result<(), Unsupported>;
}
