//! Identifiers for whatever users call their messages, languages, fields and icons.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::messages::{Change, Version};

/// Well within what every compiler tells apart, with a prefix in front.
const LONGEST: usize = 48;

/// How the words of an identifier are joined.
#[derive(Clone, Copy)]
pub(super) enum Case {
    /// `LOW_BATTERY`, for use behind a prefix.
    Upper,
    /// `LOW_BATTERY`, starting with a letter.
    Constant,
    /// `LowBattery`, starting with a letter.
    Camel,
}

impl Case {
    /// The identifiers that the language or the generated code has taken.
    fn reserved(self) -> impl Iterator<Item = String> {
        let words = ["Self", "ALL"].into_iter();
        words
            .filter(move |_| matches!(self, Self::Camel))
            .map(str::to_owned)
    }
}

/// What a list of names is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Named {
    /// Ids may be whole sentences, among which many differ only in case or punctuation.
    Messages,
    Others,
}

/// A distinct identifier for each name, as a version of the project format makes them.
pub(super) fn identifiers<S: AsRef<str>>(
    names: &[S],
    case: Case,
    named: Named,
    version: Version,
) -> Vec<String> {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    let bare = names.iter().map(|name| identifier(name, case)).collect();
    match version.has(Change::StableNames) {
        true => numbered(&names, signed(&names, bare, case, named), case),
        false => numbered(&names, bare, case),
    }
}

/// The warning for a version 1 project in which version 2 would give a name another identifier.
pub(super) fn warning(lists: &[(&[String], Named)], version: Version) -> Option<String> {
    if version.has(Change::StableNames) {
        return None;
    }
    let mut changed = Vec::new();
    for &(names, named) in lists {
        // The versions differ only by checksums, and most lists need none.
        let stays_bare = |case| {
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            let bare = Vec::from_iter(names.iter().map(|name| identifier(name, case)));
            signed(&names, bare.clone(), case, named) == bare
        };
        if rayon::join(|| stays_bare(Case::Upper), || stays_bare(Case::Camel)) == (true, true) {
            continue;
        }
        let [upper, camel] = [Case::Upper, Case::Camel].map(|case| {
            [version, Version::NEWEST].map(|version| identifiers(names, case, named, version))
        });
        for (index, name) in names.iter().enumerate() {
            let mut both = [&upper, &camel]
                .map(|[old, new]| (&old[index], &new[index]))
                .into_iter();
            changed.extend(
                both.find(|(old, new)| old != new)
                    .map(|(old, new)| format!("{name:?} is {old}, not {new}")),
            );
        }
    }
    let others = match changed.len() {
        0 => return None,
        1 => String::new(),
        count => format!(", and {} more names differ", count - 1),
    };
    Some(Change::StableNames.warning(&format!("in generated code {}{others}", changed[0])))
}

/// Puts a checksum of the name behind each identifier that could otherwise stand for another name.
///
/// Only ids such as `low_battery` and `low-battery` can then clash. Both lose the bare identifier,
/// so that code which uses it stops compiling rather than shows the other text.
fn signed(names: &[&str], bare: Vec<String>, case: Case, named: Named) -> Vec<String> {
    let may_be_bare = |name: &str| named == Named::Others || is_identifier_like(name);
    let mut users: BTreeMap<String, usize> = case.reserved().map(|word| (word, 1)).collect();
    for (_, identifier) in names
        .iter()
        .zip(&bare)
        .filter(|(name, _)| may_be_bare(name))
    {
        *users.entry(identifier.clone()).or_default() += 1;
    }
    let sign =
        |(name, identifier): (&&str, String)| match may_be_bare(name) && users[&identifier] == 1 {
            true => identifier,
            false => format!("{identifier}_{:06X}", crc32fast::hash(name.as_bytes()) >> 8),
        };
    names.iter().zip(bare).map(sign).collect()
}

/// Whether a name is written as programmers write them: `light`, `low-battery`, `menu.lowBattery` or `MSG_BACK`.
fn is_identifier_like(name: &str) -> bool {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let is_constant = name.contains('_') && !name.bytes().any(|byte| byte.is_ascii_lowercase());
    name.split(['_', '-', '.']).all(is_word)
        && (is_constant || !name.starts_with(|first: char| first.is_ascii_uppercase()))
        && words(name).join("_").len() <= LONGEST
}

/// Where identifiers clash, that of a plain name stays and the others get a number.
fn numbered(names: &[&str], mut found: Vec<String>, case: Case) -> Vec<String> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| (!is_plain(names[index]), names[index]));
    let mut taken: BTreeSet<String> = case.reserved().collect();
    let separator = if matches!(case, Case::Camel) { "" } else { "_" };
    order.retain(|&index| !taken.insert(found[index].clone()));
    let mut last_numbers: BTreeMap<String, usize> = BTreeMap::new();
    for index in order {
        let stem = found[index].clone();
        let number = last_numbers.entry(stem.clone()).or_insert(1);
        while !taken.insert(found[index].clone()) {
            *number += 1;
            found[index] = format!("{stem}{separator}{number}");
        }
    }
    found
}

fn is_plain(name: &str) -> bool {
    name.bytes()
        .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
}

pub(super) fn identifier(name: &str, case: Case) -> String {
    let words = words(name);
    let mut joined = match case {
        Case::Upper | Case::Constant => words.join("_").to_ascii_uppercase(),
        Case::Camel => words
            .iter()
            .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
            .collect(),
    };
    joined.truncate(LONGEST);
    let needs_letter =
        !matches!(case, Case::Upper) && joined.starts_with(|first: char| first.is_ascii_digit());
    format!(
        "{}{}",
        if needs_letter { "N" } else { "" },
        joined.trim_end_matches('_')
    )
}

/// Lower-case ASCII words. Accents are dropped, and other letters spelt by their code points.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for character in name
        .nfkd()
        .filter(|&character| !is_combining_mark(character))
    {
        match character {
            'A'..='Z' if after_lower => spaced.extend([' ', character]),
            _ if character.is_ascii_alphanumeric() => spaced.push(character),
            _ if character.is_alphanumeric() => {
                spaced += &format!(" u{:04x} ", u32::from(character))
            }
            _ => spaced.push(' '),
        }
        after_lower = character.is_ascii_lowercase();
    }
    let mut words: Vec<String> = spaced
        .split_whitespace()
        .map(str::to_ascii_lowercase)
        .collect();
    if words.is_empty() {
        words.extend(
            name.chars()
                .map(|character| format!("u{:04x}", u32::from(character))),
        );
    }
    if words.is_empty() {
        words.push("unnamed".to_owned());
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        let names = [
            "low-battery",
            "2nd",
            "self",
            "Größe",
            "да",
            "?",
            "lowBattery2",
        ];
        assert_eq!(
            identifiers(&names, Case::Upper, Named::Messages, Version::One),
            [
                "LOW_BATTERY",
                "2ND",
                "SELF",
                "GRO_U00DF_E",
                "U0434_U0430",
                "U003F",
                "LOW_BATTERY2"
            ]
        );
        assert_eq!(
            identifiers(&names, Case::Camel, Named::Messages, Version::One),
            [
                "LowBattery",
                "N2nd",
                "Self2",
                "GroU00dfE",
                "U0434U0430",
                "U003f",
                "LowBattery2"
            ]
        );
    }

    #[test]
    fn a_plain_name_keeps_its_identifier_in_a_clash() {
        let names = ["a-b", "A.B", "a_b", "a_b_2"];
        assert_eq!(
            identifiers(&names, Case::Upper, Named::Messages, Version::One),
            ["A_B_4", "A_B_3", "A_B", "A_B_2"]
        );
    }
}
