//! Maps of glyphs and characters. Every cell of every screen is looked up, and the default hasher would dominate.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use crate::Glyph;

pub type CharMap<T> = HashMap<char, T, BuildHasherDefault<QuickHasher>>;
pub type CharSet = HashSet<char, BuildHasherDefault<QuickHasher>>;
pub type GlyphMap<T> = HashMap<Glyph, T, BuildHasherDefault<QuickHasher>>;
pub type Glyphs = HashSet<Glyph, BuildHasherDefault<QuickHasher>>;

#[derive(Default)]
pub struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.chunks(8) {
            let mut padded = [0; 8];
            padded[..word.len()].copy_from_slice(word);
            self.write_u64(u64::from_le_bytes(padded));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
