//! How each atom is shown, and the tables that say so.
//!
//! With several ROM selections, an atom needs an ink under each and often a glyph, but only where
//! firmware composes screens. Pages therefore get tables of their own, so that firmware which only
//! shows messages links no more than those.

use std::collections::{HashMap, HashSet};

use super::roms::{Ink, Roms};
use crate::codegen::firmware::atom::{ASCII, Alphabet, Atom};
use crate::codegen::firmware::medium::Role;
use crate::codegen::firmware::table::{AVR_OBJECT_BYTES, Table, Tables, low_bytes};
use crate::{Glyph, Mirror};

/// Inks from here on are glyphs for CGRAM. The first 32 are not stored: each row is their low byte.
const FIRST_GLYPH: usize = 0x100;
const FIRST_STORED_GLYPH: usize = FIRST_GLYPH + (1 << Glyph::WIDTH);

/// How an atom is shown.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Look {
    /// The one of `inks` that a page shows, if any page has the atom.
    pub on_page: Ink,
    /// For each ROM selection.
    pub inks: Vec<Ink>,
    /// What takes its place when CGRAM is full, and whether that is a look-alike, which loses nothing.
    pub fallback: Option<(Atom, bool)>,
}

impl Look {
    pub fn everywhere(ink: Ink, selections: usize) -> Self {
        Self {
            on_page: ink,
            inks: vec![ink; selections],
            fallback: None,
        }
    }

    /// Its code, if that is the same under every selection.
    fn constant_code(&self) -> Option<u8> {
        match self.on_page {
            Ink::Code(code) if self.inks.iter().all(|&ink| ink == self.on_page) => Some(code),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Looks {
    looks: Vec<Look>,
    numbers: HashMap<Look, usize>,
    inks_on_pages: HashSet<Ink>,
}

impl Looks {
    pub fn atom(&mut self, look: Look, role: Role) -> Atom {
        let constant = look.constant_code();
        let is_own = |&code: &u8| ASCII.contains(&code) && role.writes == Some(code.into());
        if let Some(code) = constant.filter(is_own) {
            return Atom::Ascii(code);
        }
        // Setting constant atoms apart breaks up the runs of characters, which one selection does not repay.
        let may_vary = constant.is_none() || role.continues || look.inks.len() == 1;
        let number = *self.numbers.entry(look).or_insert_with_key(|look| {
            self.looks.push(look.clone());
            self.looks.len() - 1
        });
        Atom::Inked {
            continues: role.continues,
            may_vary,
            character: role.writes,
            look: number,
        }
    }

    pub fn note_on_page(&mut self, ink: Ink) {
        self.inks_on_pages.insert(ink);
    }

    pub fn fallbacks(&self) -> impl Iterator<Item = Atom> {
        self.looks.iter().filter_map(|look| Some(look.fallback?.0))
    }

    /// `mirror` is that of the mask.
    pub fn add_to(
        &self,
        tables: &mut Tables,
        alphabet: &Alphabet,
        roms: &Roms<'_>,
        mirror: Mirror,
    ) {
        let listed = |varying: bool| {
            let numbers = alphabet.looks().filter(move |look| look.1 == varying);
            numbers.map(|(number, _)| &self.looks[number])
        };
        let on_pages = || listed(true).map(|look| look.on_page);
        let selections = 0..roms.len();
        let under_each =
            || (selections.clone()).flat_map(|at| listed(true).map(move |look| look.inks[at]));

        let mut glyphs = Glyphs::new(roms.rows(), Mirror::new(mirror.is_horizontal(), false));
        glyphs.store(on_pages().filter(|ink| self.inks_on_pages.contains(ink)));
        let page_rows: Vec<u8> = glyphs.table.bytes().collect();
        glyphs.store(under_each());

        let about = "For each ROM selection, the code or glyph of each varying atom.";
        tables.add(Table::of("inks", about, glyphs.numbers(under_each())));
        if roms.len() > 1 {
            let about = "The code or glyph of each varying atom where a page has it.";
            tables.add(Table::of("page_inks", about, glyphs.numbers(on_pages())));
            let codes = listed(false).filter_map(Look::constant_code).collect();
            tables.add(Table::of(
                "codes",
                "The code of each listed atom that does not vary.",
                codes,
            ));
            // Firmware that composes screens links both, so the copy must cost less than it saves the rest.
            if (2 * page_rows.len() + 1..=AVR_OBJECT_BYTES).contains(&glyphs.table.len()) {
                tables.add(Table::of(
                    "page_glyphs",
                    "The first of the glyphs: all that pages load.",
                    page_rows,
                ));
                tables.template.switch("page_glyphs", true);
                glyphs.table.is_unbounded = false;
            }
        }
        let fallbacks = listed(true).flat_map(|look| {
            let (atom, is_alike) = look.fallback.unwrap_or((Atom::Ascii(0), false));
            [is_alike.into()].into_iter().chain(alphabet.bytes(atom))
        });
        let about = "For each varying atom: whether its fallback looks alike, and that atom.";
        tables.add(Table::of("fallbacks", about, fallbacks.collect()));
        glyphs.add_to(tables);
    }
}

/// The glyphs for CGRAM, each stored once.
struct Glyphs {
    table: Table,
    rows: usize,
    mirror: Mirror,
}

impl Glyphs {
    fn new(rows: usize, mirror: Mirror) -> Self {
        let table = Table::unbounded("glyphs", "The rows of each glyph for CGRAM.");
        Self {
            table,
            rows,
            mirror,
        }
    }

    /// The bytes from one ink to the next. An ink is an offset where 16 bits allow, which spares a multiplication.
    fn step(&self) -> usize {
        let fits = FIRST_STORED_GLYPH + self.table.len() <= u16::MAX.into();
        if fits { 1 } else { self.rows }
    }

    fn store(&mut self, inks: impl Iterator<Item = Ink>) {
        inks.for_each(|ink| _ = self.number(ink));
    }

    /// Once all glyphs are stored.
    fn numbers(&mut self, inks: impl Iterator<Item = Ink>) -> Vec<u8> {
        inks.flat_map(|ink| low_bytes(self.number(ink), 2))
            .collect()
    }

    fn number(&mut self, ink: Ink) -> usize {
        let rows = |glyph: Glyph| glyph.mirrored(self.mirror, Glyph::HEIGHT).rows();
        match ink {
            Ink::Code(code) => code.into(),
            Ink::Glyph(glyph) => match rows(glyph)[..self.rows].to_vec() {
                same if same.iter().all(|&row| row == same[0]) => {
                    FIRST_GLYPH + usize::from(same[0])
                }
                stored => FIRST_STORED_GLYPH + self.table.share(stored, String::new) / self.step(),
            },
        }
    }

    fn add_to(mut self, tables: &mut Tables) {
        // Compilers warn of reading a glyph from an array that is shorter than one.
        if self.table.len() == 0 {
            self.table.push(vec![0; self.rows], "unused");
        }
        tables
            .constant("FIRST_GLYPH", FIRST_GLYPH)
            .constant("FIRST_STORED_GLYPH", FIRST_STORED_GLYPH)
            .constant("GLYPH_STEP", self.step());
        tables.add(self.table);
    }
}
