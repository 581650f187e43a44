//! The byte tables and constants that the C and Rust runtimes both read.

use std::collections::HashMap;

use super::template::Template;
use crate::host::wording::comment;

/// avr-gcc's largest object.
pub(super) const AVR_OBJECT_BYTES: usize = 0x7FFF;

/// A record with what to say about it.
struct Row {
    bytes: Vec<u8>,
    comment: String,
}

/// One constant array.
pub(super) struct Table {
    /// In lower case.
    pub name: &'static str,
    /// How its records are laid out.
    pub about: &'static str,
    /// Whether the C reads it by offsets, so that it may be longer than a pointer reaches.
    pub is_unbounded: bool,
    rows: Vec<Row>,
    length: usize,
    offsets: HashMap<Vec<u8>, usize>,
}

impl Table {
    pub fn new(name: &'static str, about: &'static str) -> Self {
        Self {
            name,
            about,
            is_unbounded: false,
            rows: Vec::new(),
            length: 0,
            offsets: HashMap::new(),
        }
    }

    pub fn unbounded(name: &'static str, about: &'static str) -> Self {
        Self {
            is_unbounded: true,
            ..Self::new(name, about)
        }
    }

    /// A table of one record.
    pub fn of(name: &'static str, about: &'static str, bytes: Vec<u8>) -> Self {
        let mut table = Self::new(name, about);
        table.push(bytes, "");
        table
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.rows.iter().flat_map(|row| &row.bytes).copied()
    }

    pub fn push(&mut self, bytes: Vec<u8>, comment: impl Into<String>) {
        self.length += bytes.len();
        self.rows.push(Row {
            bytes,
            comment: comment.into(),
        });
    }

    /// The offset of a record, which is added unless the table has it.
    pub fn share(&mut self, bytes: Vec<u8>, comment: impl FnOnce() -> String) -> usize {
        if let Some(&offset) = self.offsets.get(&bytes) {
            return offset;
        }
        let offset = self.length;
        self.offsets.insert(bytes.clone(), offset);
        self.push(bytes, comment());
        offset
    }

    /// The elements of the array, which read the same in C and Rust.
    pub fn elements(&self) -> String {
        let row = |row: &Row| comment("    //", &row.comment) + &elements(&row.bytes);
        self.rows.iter().map(row).collect()
    }
}

/// Bytes as the lines of an array.
pub(super) fn elements(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789ABCDEF"[usize::from(nibble)]);
    let mut text = String::new();
    for line in bytes.chunks(16) {
        text += "   ";
        for byte in line {
            text.extend([' ', '0', 'x', digit(byte >> 4), digit(byte & 15), ',']);
        }
        text += "\n";
    }
    text
}

/// The low `count` bytes of a number, the lowest first.
pub(super) fn low_bytes(value: usize, count: usize) -> impl Iterator<Item = u8> {
    value.to_le_bytes().into_iter().take(count)
}

/// How many bytes hold every number up to `most`.
pub(super) fn bytes_for(most: usize) -> usize {
    (most.max(1).ilog2() / 8 + 1) as usize
}

/// Everything that a runtime reads.
#[derive(Default)]
pub(super) struct Tables {
    tables: Vec<Table>,
    /// Tables of offsets, which stay empty until the width of an offset is known.
    indexes: Vec<(Table, Vec<usize>)>,
    /// By their upper-case names.
    pub constants: Vec<(&'static str, usize)>,
    /// The parts of the runtime that these tables need, and the values that both languages show.
    pub template: Template,
}

impl Tables {
    pub fn add(&mut self, mut table: Table) {
        // C has no empty arrays.
        if table.len() == 0 {
            table.push(vec![0], "unused");
        }
        self.tables.push(table);
    }

    /// Adds a table of offsets into other tables.
    pub fn add_index(&mut self, name: &'static str, about: &'static str, offsets: Vec<usize>) {
        self.indexes.push((Table::new(name, about), offsets));
    }

    pub fn constant(&mut self, name: &'static str, value: impl Into<usize>) -> &mut Self {
        self.constants.push((name, value.into()));
        self
    }

    /// The value of a constant, or 0 if the runtime has none of that name.
    pub fn get(&self, name: &str) -> usize {
        let mut constants = self.constants.iter();
        constants
            .find(|found| found.0 == name)
            .map_or(0, |found| found.1)
    }

    /// Writes the indexes, once every other table has been added.
    pub fn finish(&mut self) {
        let longest = self.iter().map(Table::len).max().unwrap_or(0);
        let width = bytes_for(longest).max(2);
        for (mut table, mut offsets) in std::mem::take(&mut self.indexes) {
            // Compilers warn of reading an offset from an array that is shorter than one.
            offsets.resize(offsets.len().max(1), 0);
            let bytes = offsets.iter().flat_map(|&offset| low_bytes(offset, width));
            table.push(bytes.collect(), "");
            self.add(table);
        }
        self.constant("OFFSET_BYTES", width);
        self.template.switch("short_offsets", width == 2);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Table> + Clone {
        self.tables.iter()
    }

    pub fn bytes(&self) -> usize {
        self.iter().map(Table::len).sum()
    }
}
