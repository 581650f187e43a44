//! What layout reports, and why it fails.

use core::fmt;

use super::parts::Parts;
use crate::chip::Unsupported;

/// How a character is shown when it has no glyph of its own, from the least harm to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SubstitutionKind {
    /// It has no shape, like a zero-width space, and takes no cell.
    Invisible,
    /// By a character that looks the same.
    LookAlike,
    /// By another way to write it.
    Spelling,
    /// By something plainer, or for a stray accent by nothing.
    Plain,
    /// By a mark that only shows that something is missing.
    Replacement,
}

impl SubstitutionKind {
    /// In the order of their numbers. The length follows the enum, so that a new kind cannot be left out.
    const ALL: [Self; Self::Replacement as usize + 1] = [
        Self::Invisible,
        Self::LookAlike,
        Self::Spelling,
        Self::Plain,
        Self::Replacement,
    ];

    /// Whether the reader loses something. Strict mode refuses these.
    pub const fn is_loss(self) -> bool {
        matches!(self, Self::Plain | Self::Replacement)
    }

    /// The word for it in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Invisible => "invisible",
            Self::LookAlike => "look-alike",
            Self::Spelling => "spelling",
            Self::Plain => "substitute",
            Self::Replacement => "replacement",
        }
    }
}

/// A character that is not shown by a glyph of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Substitution {
    /// The character in the text.
    pub character: char,
    /// How it is shown.
    pub kind: SubstitutionKind,
    /// Whether a font could show it, but CGRAM has no slot left.
    pub lacks_slot: bool,
    pub(super) shown: Parts,
}

impl Substitution {
    /// The characters that are shown instead.
    pub fn shown(&self) -> impl Iterator<Item = char> + Clone + use<> {
        self.shown.chars()
    }
}

/// A [`Substitution`] or none, in three quarters of the room.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PackedSubstitution {
    /// From the lowest bit: the character in 24, the kind counted from 1 in 7, and `lacks_slot`.
    word: u32,
    shown: Parts,
}

impl PackedSubstitution {
    pub fn new(found: &Substitution) -> Self {
        let flags = (found.kind as u32 + 1) | u32::from(found.lacks_slot) << 7;
        Self {
            word: u32::from(found.character) | flags << 24,
            shown: found.shown,
        }
    }

    /// `None` for the default value.
    pub fn kind(&self) -> Option<SubstitutionKind> {
        let number = (self.word >> 24 & 0x7F).checked_sub(1)?;
        SubstitutionKind::ALL.get(number as usize).copied()
    }

    pub fn unpacked(self) -> Option<Substitution> {
        Some(Substitution {
            character: char::from_u32(self.word & 0xFF_FFFF)?,
            kind: self.kind()?,
            lacks_slot: self.word >> 31 == 1,
            shown: self.shown,
        })
    }
}

impl fmt::Display for Substitution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.kind != SubstitutionKind::Invisible && !self.character.is_control() {
            write!(
                f,
                "'{}' (U+{:04X})",
                self.character,
                u32::from(self.character)
            )?;
        } else {
            write!(f, "U+{:04X}", u32::from(self.character))?;
        }
        if self.shown().next().is_none() {
            f.write_str(" is left out")?;
        } else {
            f.write_str(" is shown as \"")?;
            self.shown()
                .try_for_each(|character| write!(f, "{character}"))?;
            write!(f, "\" ({})", self.kind.name())?;
        }
        f.write_str(match self.kind {
            _ if self.lacks_slot => ": no CGRAM slot is left",
            SubstitutionKind::Invisible => ": it has no shape",
            kind if kind.is_loss() => ": no ROM or font has it",
            _ => "",
        })
    }
}

/// Something that happened during layout. Events come in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Event {
    /// A character is not shown by a glyph of its own.
    Substitution(Substitution),
    /// A field has its place.
    Field {
        /// The field's number in its token.
        index: u8,
        /// The line of text. On a graphic chip, the row of dots at its top.
        line: u8,
        /// The first column. On a graphic chip, in dots.
        column: u8,
        /// The number of cells.
        width: u8,
        /// Whether its line is twice as high.
        double_height: bool,
    },
    /// A word wider than the glass is broken at the end of this line.
    WordBroken(u8),
    /// This line is cut, and ends in an ellipsis.
    Cut(u8),
}

impl Event {
    /// Whether the reader loses something.
    pub const fn is_loss(&self) -> bool {
        match self {
            Self::Substitution(substitution) => substitution.kind.is_loss(),
            other => matches!(other, Self::Cut(_)),
        }
    }
}

/// Why a text cannot be laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LayoutError {
    /// It has too many lines.
    #[error("the text does not fit: it needs {needed} lines and the display has {available}")]
    TooLong {
        /// Lines after wrapping; a double-height one counts as two.
        needed: usize,
        /// Lines on the glass.
        available: u8,
    },
    /// A line that may not break, or a field, is wider than the glass.
    #[error("the text does not fit: line {} is wider than the display", .0 + 1)]
    TooWide(usize),
    /// It asks for what the chip lacks.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}
