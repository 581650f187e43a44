//! A cell of dots.

use core::fmt;

/// The dots of one character cell: five columns and up to eight rows.
///
/// Rows run from the top and bit 4 of a row is its leftmost dot, as in a ROM image.
/// A 5x7 glyph leaves the last row blank.
///
/// ```
/// use cgrom::Glyph;
///
/// let f = Glyph::from_rows([0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10, 0x00]).unwrap();
/// assert!(f.dot(4, 0) && !f.dot(4, 1));
/// assert_eq!(f.columns(), [0x7F, 0x09, 0x09, 0x09, 0x01]);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
// Aligned so that a small processor moves and compares it as two words.
#[repr(align(4))]
pub struct Glyph([u8; 8]);

impl Glyph {
    /// Dots across a cell.
    pub const WIDTH: u8 = 5;
    /// Dots down the tallest cell.
    pub const HEIGHT: u8 = 8;
    /// No dot lit.
    pub const BLANK: Self = Self([0; 8]);

    const ROW_MASK: u8 = 0x1F;

    /// A glyph from its rows, or `None` if a row has a dot beyond the five columns.
    pub const fn from_rows(rows: [u8; 8]) -> Option<Self> {
        let glyph = Self::from_low_bits(rows);
        if u64::from_le_bytes(glyph.0) == u64::from_le_bytes(rows) {
            Some(glyph)
        } else {
            None
        }
    }

    /// Reads rows as the chips do, which ignore the top three bits.
    pub(crate) const fn from_low_bits(rows: [u8; 8]) -> Self {
        let mask = u64::from_le_bytes([Self::ROW_MASK; 8]);
        Self((u64::from_le_bytes(rows) & mask).to_le_bytes())
    }

    /// The rows, top first, with bit 4 leftmost.
    pub const fn rows(self) -> [u8; 8] {
        self.0
    }

    /// The rows without a copy.
    pub(crate) const fn as_rows(&self) -> &[u8; 8] {
        &self.0
    }

    /// The columns, left first, with bit 0 on top.
    pub fn columns(self) -> [u8; 5] {
        // The multiplication gathers one bit of each row into the top byte.
        let rows = u64::from_le_bytes(self.0);
        [4, 3, 2, 1, 0].map(|bit| {
            ((rows >> bit & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
        })
    }

    /// Whether the dot `x` from the left and `y` from the top is lit. Dots outside the cell are not.
    pub const fn dot(self, x: u8, y: u8) -> bool {
        x < Self::WIDTH && y < Self::HEIGHT && self.0[y as usize] & (0x10 >> x) != 0
    }

    /// Whether no dot is lit.
    pub fn is_blank(self) -> bool {
        self == Self::BLANK
    }

    /// The number of rows down to and including the lowest lit dot.
    pub fn rows_used(self) -> u8 {
        Self::HEIGHT - self.0.iter().rev().take_while(|&&row| row == 0).count() as u8
    }

    /// The glyph as seen in a mirror, within a cell of `rows` rows.
    pub fn mirrored(self, mirror: Mirror, rows: u8) -> Self {
        let last = usize::from(rows.min(Self::HEIGHT));
        let mut mirrored = self;
        for (y, row) in mirrored.0.iter_mut().enumerate() {
            if mirror.is_vertical() && y < last {
                *row = self.0[(last - 1 - y) % self.0.len()];
            }
            if mirror.is_horizontal() {
                *row = (0..Self::WIDTH).fold(0, |turned, x| turned << 1 | *row >> x & 1);
            }
        }
        mirrored
    }

    /// The glyph one row lower, unless it uses the last row.
    pub(crate) const fn lowered(self) -> Option<Self> {
        match self.0 {
            [.., 0] => Some(Self((u64::from_le_bytes(self.0) << 8).to_le_bytes())),
            _ => None,
        }
    }

    /// Glyph number `index` of some that have so many rows and no padding, the first row in the lowest bits.
    #[inline(never)]
    pub(crate) fn from_dots(dots: &[u8], index: usize, rows: u8) -> Self {
        let mut glyph = Self::BLANK;
        let mut first_dot = index * usize::from(rows) * usize::from(Self::WIDTH);
        for row in glyph.0.iter_mut().take(rows.into()) {
            let byte = |offset| u32::from(*dots.get(first_dot / 8 + offset).unwrap_or(&0));
            *row = ((byte(0) | byte(1) << 8) >> (first_dot % 8)) as u8 & Self::ROW_MASK;
            first_dot += usize::from(Self::WIDTH);
        }
        glyph
    }

    pub(crate) fn packed(&self) -> PackedGlyph {
        let rows = self.0.iter().rev();
        let bits = rows.fold(0, |bits: u64, &row| bits << Self::WIDTH | u64::from(row));
        let [a, b, c, d, e, ..] = bits.to_le_bytes();
        PackedGlyph([a, b, c, d, e])
    }

    /// The glyph with every dot of the given rows inverted.
    pub(crate) fn inverted(mut self, rows: core::ops::Range<u8>) -> Self {
        for (y, row) in (0..).zip(&mut self.0) {
            if rows.contains(&y) {
                *row ^= Self::ROW_MASK;
            }
        }
        self
    }
}

/// The 40 dots of a glyph without padding, as tables hold them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PackedGlyph(pub [u8; 5]);

impl PackedGlyph {
    /// Like `==`, in a fraction of the code on a processor without unaligned loads.
    pub fn has_same_dots(&self, other: &Self) -> bool {
        match cfg!(feature = "codegen") {
            true => self == other,
            false => (0..self.0.len()).all(|index| self.0[index] == other.0[index]),
        }
    }

    pub fn unpacked(&self) -> Glyph {
        Glyph::from_dots(&self.0, 0, Glyph::HEIGHT)
    }
}

/// Eight lines of `#` and `.`.
impl fmt::Display for Glyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..Self::HEIGHT {
            for x in 0..Self::WIDTH {
                f.write_str(if self.dot(x, y) { "#" } else { "." })?;
            }
            f.write_str("\n")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Glyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Glyph({:02X?})", self.0)
    }
}

/// A reflection: of the dots in a mask, or of the way the glass is wired to the chip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mirror {
    /// As drawn.
    #[default]
    None,
    /// Left and right exchanged.
    Horizontal,
    /// Top and bottom exchanged.
    Vertical,
    /// Both, which is a half turn.
    Both,
}

impl Mirror {
    /// Every reflection.
    pub const ALL: [Self; 4] = [Self::None, Self::Horizontal, Self::Vertical, Self::Both];

    /// The reflection along the given axes.
    pub const fn new(horizontal: bool, vertical: bool) -> Self {
        match (horizontal, vertical) {
            (false, false) => Self::None,
            (true, false) => Self::Horizontal,
            (false, true) => Self::Vertical,
            (true, true) => Self::Both,
        }
    }

    /// Whether left and right are exchanged.
    pub const fn is_horizontal(self) -> bool {
        matches!(self, Self::Horizontal | Self::Both)
    }

    /// Whether top and bottom are exchanged.
    pub const fn is_vertical(self) -> bool {
        matches!(self, Self::Vertical | Self::Both)
    }

    /// This reflection followed by another.
    pub const fn then(self, other: Self) -> Self {
        Self::new(
            self.is_horizontal() != other.is_horizontal(),
            self.is_vertical() != other.is_vertical(),
        )
    }

    /// The name in files and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
            Self::Both => "both",
        }
    }

    /// The reflection with this [`name`](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|mirror| mirror.name().eq_ignore_ascii_case(name))
    }
}
