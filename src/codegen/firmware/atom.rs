//! The units of a stored text.
//!
//! A text is one list of atoms that serves three readers: its pages as the build laid them out,
//! the same words as a label on one line, and its characters as UTF-8.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use super::field::Format;
use super::table::{Table, Tables, bytes_for, low_bytes};
use crate::host::{Error, ErrorKind, Result};

/// The atoms that can be their own character and their own code, and so need no table.
pub(super) const ASCII: RangeInclusive<u8> = b' '..=b'~';
const FIRST_SKIP: u8 = Control::NAMES.len() as u8;
/// Skips take the numbers between the controls and the space.
pub(super) const LONGEST_SKIP: u8 = *ASCII.start() - FIRST_SKIP;

/// An atom that shows nothing itself. The runtimes rely on this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Control {
    End,
    NextPage,
    /// The end of a line that stands for no character.
    Break,
    BreakAtSpace,
    BreakAtLineFeed,
    /// What came before shows something plainer than its character.
    Lost,
    /// The next atom is no part of the text: a page's marker, the dash of a soft hyphen, or a spare cell.
    PageOnly,
    /// How the text is aligned as a label.
    Centred,
    FlushRight,
    /// On a graphic chip, this line is twice as high.
    Tall,
}

impl Control {
    const NAMES: [&str; 10] = [
        "END",
        "NEXT_PAGE",
        "BREAK",
        "BREAK_AT_SPACE",
        "BREAK_AT_LINE_FEED",
        "LOST",
        "PAGE_ONLY",
        "CENTRED",
        "FLUSH_RIGHT",
        "TALL",
    ];
}

/// One unit of a text. Atoms are numbered in their sorted order, so a runtime tells the kinds by range.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Control(Control),
    /// So many cells, or dots, of a page's margin.
    Skip(u8),
    Ascii(u8),
    /// A cell, or on a graphic chip a glyph.
    Inked {
        /// Whether it belongs to the atom before it, and must not be cut off from that.
        continues: bool,
        /// False only if it is one code under every ROM selection, and so needs a single byte of the tables.
        may_vary: bool,
        character: Option<char>,
        /// The medium's own number for how it looks.
        look: usize,
    },
    /// A character that no cell shows at this place.
    Unseen(char),
    /// A field, by its place among the formats.
    Field(usize),
    /// The page's ROM selection and set of double-height lines, by their number together.
    Mode(u8),
}

/// The number of every atom in use.
pub(super) struct Alphabet {
    /// The atoms that have records in tables, in the order of their numbers.
    listed: Vec<Atom>,
    first_listed: usize,
    numbers: HashMap<Atom, usize>,
}

impl Alphabet {
    /// # Errors
    ///
    /// If the atoms are too many for 16 bits, with room for pairs of them.
    pub fn new(atoms: impl Iterator<Item = Atom>) -> Result<Self> {
        const MOST_ATOMS: usize = 60_000;
        let used: std::collections::HashSet<Atom> = atoms.collect();
        let has_ascii = used.iter().any(|atom| matches!(atom, Atom::Ascii(_)));
        let is_listed = |atom: &Atom| *atom > Atom::Ascii(u8::MAX);
        let listed = Vec::from_iter(used.into_iter().filter(is_listed).collect::<BTreeSet<_>>());
        let first_listed = usize::from(if has_ascii {
            ASCII.end() + 1
        } else {
            *ASCII.start()
        });
        if listed.len() > MOST_ATOMS {
            let cause = format!(
                "generated code holds at most {MOST_ATOMS} different characters and fields"
            );
            return Err(Error::new(ErrorKind::DoesNotFit, cause)
                .with_help("build fewer languages at a time"));
        }
        Ok(Self {
            numbers: listed.iter().copied().zip(first_listed..).collect(),
            listed,
            first_listed,
        })
    }

    pub fn len(&self) -> usize {
        self.first_listed + self.listed.len()
    }

    pub fn number(&self, atom: Atom) -> usize {
        match atom {
            Atom::Control(control) => control as usize,
            Atom::Skip(length) => (FIRST_SKIP + length - 1).into(),
            Atom::Ascii(code) => code.into(),
            listed => self.numbers[&listed],
        }
    }

    /// The bytes of an atom in a table. A runtime's type for atoms also holds their count.
    pub fn width(&self) -> usize {
        bytes_for(self.len())
    }

    pub fn bytes(&self, atom: Atom) -> impl Iterator<Item = u8> + use<> {
        low_bytes(self.number(atom), self.width())
    }

    /// The look of each inked atom and whether it may vary, in the order of their numbers.
    pub fn looks(&self) -> impl Iterator<Item = (usize, bool)> {
        self.listed.iter().map_while(|atom| match *atom {
            Atom::Inked { look, may_vary, .. } => Some((look, may_vary)),
            _ => None,
        })
    }

    /// Adds the numbers that a runtime needs, and the UTF-8 that each atom stands for.
    pub fn add_to(&self, tables: &mut Tables, formats: &[Format]) {
        let first =
            |least: Atom| self.first_listed + self.listed.partition_point(|&atom| atom < least);
        for (number, name) in Control::NAMES.into_iter().enumerate() {
            tables.constant(name, number);
        }
        let varying = |continues, character| Atom::Inked {
            continues,
            may_vary: true,
            character,
            look: 0,
        };
        // A mark that was written as a character of its own is counted as one when it is lost.
        let (continuing, mark) = (varying(true, None), varying(true, Some('\0')));
        tables
            .constant("FIRST_SKIP", FIRST_SKIP)
            .constant("FIRST_INKED", *ASCII.start())
            .constant("FIRST_LISTED", self.first_listed)
            .constant("FIRST_VARYING", first(varying(false, None)))
            .constant("FIRST_CONTINUING", first(continuing))
            .constant("FIRST_MARK", first(mark))
            .constant("FIRST_UNSEEN", first(Atom::Unseen('\0')))
            .constant("FIRST_FIELD", first(Atom::Field(0)))
            .constant("FIRST_MODE", first(Atom::Mode(0)))
            .constant("ATOMS", self.len())
            .constant("ATOM_BYTES", self.width());
        tables.template.switch("short_atoms", self.width() == 1);
        let writing = |atom: &Atom| match *atom {
            Atom::Inked { character, .. } => Some(String::from_iter(character)),
            Atom::Unseen(character) => Some(character.into()),
            Atom::Field(format) => Some(formats[format].written.clone()),
            _ => None,
        };
        let mut writings = Table::unbounded("writings", "The UTF-8 of each listed atom, and a 0.");
        let texts = self.listed.iter().map_while(writing);
        writings.push(
            texts
                .flat_map(|text| (text.replace('\0', "") + "\0").into_bytes())
                .collect(),
            "",
        );
        tables.add(writings);
    }
}
