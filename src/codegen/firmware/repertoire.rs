//! What can be printed at run time.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use super::atom::{Alphabet, Atom, Control};
use super::medium::{Role, Way};
use super::table::{Table, Tables, low_bytes};

/// No font has this, so it is shown as whatever stands for a missing character.
pub(super) const MISSING: char = char::MAX;

/// The atoms of a character that firmware prints.
pub(super) fn atoms<Ink: Copy>(
    character: char,
    way: &Way<Ink>,
    mut atom: impl FnMut(Ink, Role) -> Atom,
) -> Vec<Atom> {
    let inked = way.inks.iter().enumerate().map(|(place, &ink)| {
        let role = Role::of(character, way, place);
        // Nothing reads these back as UTF-8, but with its character an atom can be the one that messages use.
        atom(
            ink,
            Role {
                writes: role.shows,
                ..role
            },
        )
    });
    inked
        .chain(way.is_lossy.then_some(Atom::Control(Control::Lost)))
        .collect()
}

/// Adds the tables for sorted characters, of which the last is [`MISSING`].
pub(super) fn add_to(tables: &mut Tables, alphabet: &Alphabet, repertoire: &[(char, Vec<Atom>)]) {
    let Some(((_, missing), known)) = repertoire.split_last() else {
        return;
    };
    let worthwhile: Vec<_> = known.iter().filter(|(_, atoms)| atoms != missing).collect();
    let follows = |a: &&(char, Vec<Atom>), b: &&(char, Vec<Atom>)| {
        u32::from(a.0) + 1 == u32::from(b.0)
            && matches!((&a.1[..], &b.1[..]), (&[a], &[b]) if alphabet.number(a) + 1 == alphabet.number(b))
    };
    let runs = worthwhile
        .chunk_by(follows)
        .flat_map(|run| run.chunks(u8::MAX.into()));
    // U+FFFF is kept free, to stand for whatever is not a character of 16 bits.
    let is_wide = worthwhile.iter().any(|entry| entry.0 >= '\u{FFFF}');
    let character_bytes = if is_wide { 3 } else { 2 };
    tables.constant("CHARACTER_BYTES", character_bytes);
    tables.template.switch("wide_characters", is_wide);
    let mut bytes = Vec::new();
    for (first, length, atoms) in runs
        .map(|run| (run[0].0, run.len(), &run[0].1))
        .chain([('\0', 0, missing)])
    {
        bytes.extend(low_bytes(first as usize, character_bytes));
        bytes.extend([length as u8, atoms.len() as u8]);
        bytes.extend(atoms.iter().flat_map(|&atom| alphabet.bytes(atom)));
    }
    let about = "Runs of characters: the first, how many (0 for any), and a count of the first one's atoms.";
    tables.add(Table::of("characters", about, bytes));
    let compositions: BTreeSet<[u16; 3]> = worthwhile
        .iter()
        .flat_map(|entry| compositions(entry.0))
        .collect();
    if !compositions.is_empty() {
        let bytes = compositions
            .iter()
            .flatten()
            .flat_map(|word| word.to_le_bytes());
        let about = "An accent, a letter, and the letter that they make, of 2 bytes each.";
        tables.add(Table::of("compositions", about, bytes.collect()));
        tables.template.switch("compositions", true);
    }
}

/// The steps that build a letter from its base and accents, in either order of the accents.
fn compositions(letter: char) -> Vec<[u16; 3]> {
    let parts: Vec<char> = std::iter::once(letter).nfd().collect();
    let (base, accents) = (parts[0], &parts[1..]);
    let steps = |accents: Vec<char>| {
        let (mut steps, mut so_far) = (Vec::new(), base);
        for accent in accents {
            let &[joined] = &[so_far, accent].into_iter().nfc().collect::<Vec<_>>()[..] else {
                return None;
            };
            let word = |character: char| u16::try_from(character).ok();
            steps.push([word(accent)?, word(so_far)?, word(joined)?]);
            so_far = joined;
        }
        (so_far == letter).then_some(steps)
    };
    let orders = [accents.to_vec(), accents.iter().rev().copied().collect()];
    orders.into_iter().filter_map(steps).flatten().collect()
}
