//! Stores the texts so that any one can be read atom by atom, with no buffer.
//!
//! A small project has a byte for each atom, or for each pair of them where that pays for the
//! code that reads pairs. A large one has a dictionary and a Huffman code for each language.

mod huffman;
mod pairs;

use std::collections::HashMap;

use rayon::prelude::*;

use super::quoted;
use super::table::{Table, Tables};
use crate::project::Compiled;
use huffman::Code;
use pairs::{Paired, Phrase};

/// About what the readers of pairs and of Huffman codes add to the code on an AVR.
const PAIR_READER_BYTES: usize = 150;
const HUFFMAN_READER_BYTES: usize = 450;
/// A project whose texts are shorter than this in bytes is small: it must show them with 1 KB of AVR code.
const MOST_OF_SMALL_PROJECT: usize = 2048;
/// Texts that are shorter than this in bytes stay so, and keep the code small and quick.
const LEAST_FOR_HUFFMAN: usize = 4096;
/// From so many atoms on, bytes are not worth trying.
const MOST_FOR_BYTES: usize = 40_000;
/// The index has every fourth coded text, and a runtime reads past the others.
const INDEX_STEP: usize = 4;

/// The tables of one way to store the texts.
#[derive(Default)]
struct Store {
    tables: Vec<Table>,
    index: Vec<usize>,
    reader_bytes: usize,
    constants: Vec<(&'static str, usize)>,
    switches: &'static [&'static str],
}

impl Store {
    fn flash(&self) -> usize {
        self.tables.iter().map(Table::len).sum::<usize>() + 2 * self.index.len() + self.reader_bytes
    }
}

/// Adds the smallest store, once the medium has been added. `texts` are in the order of `Compiled::texts`, as numbers below `atoms`.
pub(super) fn add_to(
    tables: &mut Tables,
    compiled: &Compiled<'_>,
    texts: &[Vec<u16>],
    atoms: usize,
) {
    let mut stores = vec![in_bytes(compiled, texts, atoms, 0)];
    // These runtimes leave a small project no room for the reader of pairs.
    let is_long = tables.template.is_on("dots") || tables.template.is_on("modes");
    if (stores[0].flash() >= MOST_OF_SMALL_PROJECT || !is_long)
        && atoms <= u8::MAX.into()
        && texts.iter().map(Vec::len).sum::<usize>() < MOST_FOR_BYTES
    {
        stores.push(in_bytes(compiled, texts, atoms, usize::from(u8::MAX) + 1));
    }
    if stores
        .iter()
        .all(|store| store.flash() >= LEAST_FOR_HUFFMAN)
    {
        stores.push(in_codes(compiled, texts, atoms));
    }
    let store = stores
        .into_iter()
        .min_by_key(Store::flash)
        .unwrap_or_default();
    store.tables.into_iter().for_each(|table| tables.add(table));
    let about =
        "For each language: the offset of its phrases if it has any, then those of its texts.";
    tables.add_index("index", about, store.index);
    tables.constants.extend(store.constants);
    for switch in store.switches {
        tables.template.switch(switch, true);
    }
}

fn in_bytes(
    compiled: &Compiled<'_>,
    texts: &[Vec<Phrase>],
    atoms: usize,
    most_phrases: usize,
) -> Store {
    let (mut numbers, mut distinct) = (HashMap::new(), Vec::new());
    for text in texts {
        numbers.entry(text).or_insert_with(|| {
            distinct.push(text.clone());
            distinct.len() - 1
        });
    }
    // A pair saves a byte wherever it occurs, and takes two.
    let paired = Paired::new(distinct, atoms, most_phrases, |counts| {
        counts.pair as i64 - 2
    });
    let bytes = |&phrase: &Phrase| {
        // Where a byte cannot number every atom, 255 is added to the byte that follows it.
        let carries = if atoms > u8::MAX.into() {
            phrase / 0xFF
        } else {
            0
        };
        std::iter::repeat_n(0xFF, carries.into()).chain([(phrase - carries * 0xFF) as u8])
    };
    let mut table = Table::unbounded("texts", "The atoms, or pairs, of each text.");
    let offset = |(number, text): (usize, &Vec<Phrase>)| {
        let (language, message) = (number / compiled.ids.len(), number % compiled.ids.len());
        table.share(
            paired.texts[numbers[text]].iter().flat_map(bytes).collect(),
            || {
                let (id, name) = (
                    quoted(&compiled.ids[message]),
                    quoted(&compiled.languages[language]),
                );
                format!(
                    "{id} in {name}: {}",
                    quoted(&compiled.screen(language, message).text)
                )
            },
        )
    };
    let index = texts.iter().enumerate().map(offset).collect();
    let mut store = Store {
        tables: vec![table],
        index,
        ..Store::default()
    };
    if !paired.pairs.is_empty() {
        let halves = paired.pairs.iter().flatten().map(|&half| half as u8);
        store.tables.push(Table::of(
            "pairs",
            "The halves of each pair. Their numbers follow those of the atoms.",
            halves.collect(),
        ));
        store.constants.push(("DEPTH", paired.depth().into()));
        (store.switches, store.reader_bytes) = (&["pairs"], PAIR_READER_BYTES);
    }
    store
}

fn in_codes(compiled: &Compiled<'_>, texts: &[Vec<Phrase>], atoms: usize) -> Store {
    /// What 12 bits can number, beside the mark for an atom.
    const MOST_SHORT_PHRASES: usize = 0xFFF;
    let codes: Vec<Code> = (texts.par_chunks(compiled.ids.len()))
        .map(|texts| Code::new(texts.to_vec(), atoms))
        .collect();
    let most_phrases = codes.iter().map(Code::phrases).fold(atoms, usize::max);
    let width = if most_phrases <= MOST_SHORT_PHRASES {
        3
    } else {
        4
    };
    let mut phrases = Table::unbounded(
        "phrases",
        "For each language: the longest code, a count for each length (2 bytes), and the halves of each phrase.",
    );
    let mut table = Table::unbounded(
        "texts",
        "The Huffman codes of the phrases of each text, from bit 7 down.",
    );
    let mut index = Vec::new();
    for (code, language) in codes.iter().zip(compiled.languages) {
        index.push(phrases.share(code.dictionary(width), || quoted(language)));
        for (group, id) in code
            .groups(INDEX_STEP)
            .zip(compiled.ids.iter().step_by(INDEX_STEP))
        {
            index.push(table.share(group, || {
                format!("From {} in {}", quoted(id), quoted(language))
            }));
        }
    }
    Store {
        tables: vec![table, phrases],
        constants: vec![
            (
                "DEPTH",
                codes.iter().map(Code::depth).fold(1, u8::max).into(),
            ),
            ("PHRASE_BYTES", width),
            ("NO_PHRASE", (1 << (4 * width)) - 1),
            ("INDEX_STEP", INDEX_STEP),
            ("INDEX_ROW", index.len() / codes.len()),
        ],
        index,
        reader_bytes: HUFFMAN_READER_BYTES,
        switches: &["pairs", "huffman"],
    }
}
