//! Lines one at a time, for the host, which puts them into boxes and pages itself.
//!
//! The places to break follow the classes HY, BA and ZW of Unicode Standard Annex 14.

use std::ops::Range;

use super::line::{Ending, Line, Ruler};
use super::{Align, Text, Token, Wrap};

const SOFT_HYPHEN: char = '\u{AD}';
const ZERO_WIDTH_SPACE: char = '\u{200B}';

/// Why a line ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Break {
    /// At a line feed or at the end of the text.
    Paragraph,
    /// At spaces, which are dropped.
    Space,
    /// After a hyphen or at a zero-width space. Nothing is dropped or added.
    Hyphen,
    /// At a soft hyphen, so the line ends in a `-` that the text lacks.
    SoftHyphen,
    /// Inside a word that is wider than the line.
    Word,
}

/// One line of a text.
#[derive(Clone, Debug)]
pub(crate) struct BrokenLine {
    /// Its places among the text's tokens.
    pub tokens: Range<usize>,
    /// With the `-` of a soft hyphen.
    pub width: u32,
    pub ending: Break,
    /// What the tags so far ask for.
    pub align: Option<Align>,
    pub double_height: bool,
}

/// What is left of a text that is being broken into lines. Widths are in cells or in dots.
#[derive(Clone, Copy)]
pub(crate) struct Breaker<'a> {
    rest: Text<'a>,
    length: usize,
    width_of: &'a dyn Fn(char) -> u32,
    field_cell: u32,
    at_hyphens: bool,
    is_tight: bool,
}

impl<'a> Breaker<'a> {
    /// `field_cell` is the width of each cell of a field.
    pub fn new(
        tokens: &'a [Token],
        width_of: &'a dyn Fn(char) -> u32,
        field_cell: u32,
        at_hyphens: bool,
    ) -> Self {
        Self {
            rest: tokens.into(),
            length: tokens.len(),
            width_of,
            field_cell,
            at_hyphens: at_hyphens && tokens.iter().any(may_end_line),
            is_tight: false,
        }
    }

    /// Whether a word that no line can hold starts in the room left on the line before, which can save a line.
    pub fn tight(self, is_tight: bool) -> Self {
        Self { is_tight, ..self }
    }

    /// Whether nothing visible is left.
    pub fn is_done(&self) -> bool {
        self.rest.is_blank()
    }

    /// Takes as much as fits in `room`. `None` if the next character or field is wider than that.
    pub fn take_line(&mut self, room: u32) -> Option<BrokenLine> {
        let by_words = self.ruler().line(&self.rest, room, Wrap::Word);
        let ending = match by_words.ending {
            Ending::Natural => Break::Paragraph,
            Ending::Space => Break::Space,
            Ending::Edge => Break::Word,
        };
        let hyphenated = (self.at_hyphens && ending != Break::Paragraph)
            .then(|| self.hyphenated(room))
            .flatten()
            .filter(|(line, _)| ending == Break::Word || line.width > by_words.width);
        let filled = || {
            let must_break = self.is_tight
                && ending == Break::Space
                && self.starts_too_wide(by_words.rest(), room);
            let line = must_break.then(|| self.ruler().line(&self.rest, room, Wrap::Character))?;
            (line.width > by_words.width).then_some((line, Break::Word))
        };
        let (line, ending) = hyphenated.or_else(filled).unwrap_or((by_words, ending));
        if ending == Break::Word && line.width == 0 {
            return None;
        }
        let start = self.length - self.rest.tokens_left();
        self.rest = line.rest();
        Some(BrokenLine {
            tokens: start..start + line.length,
            width: line.width + self.added_width(ending),
            ending,
            align: line.end.align,
            double_height: line.end.double_height,
        })
    }

    /// Whether a text starts with a word that has to be broken where it should not.
    fn starts_too_wide(&self, text: Text<'a>, room: u32) -> bool {
        let mut ahead = Self {
            rest: text,
            ..*self
        }
        .tight(false);
        ahead
            .take_line(room)
            .is_some_and(|line| line.ending == Break::Word)
    }

    fn ruler(&self) -> Ruler<'a> {
        Ruler {
            character: self.width_of,
            field_cell: self.field_cell,
        }
    }

    fn added_width(&self, ending: Break) -> u32 {
        match ending {
            Break::SoftHyphen => (self.width_of)('-'),
            _ => 0,
        }
    }

    /// The longest line that ends at a hyphen of any kind.
    fn hyphenated(&self, room: u32) -> Option<(Line<'a>, Break)> {
        let full = self.ruler().line(&self.rest, room, Wrap::Character);
        let tokens: Vec<Token> = full.tokens().chain(full.end.tokens().take(1)).collect();
        let (mut width, mut best) = (0, None);
        for end in 1..tokens.len() {
            width += self.ruler().token(tokens[end - 1]);
            let ending = opportunity(&tokens[..end], tokens[end])
                .filter(|&ending| width > 0 && width + self.added_width(ending) <= room);
            best = ending.map(|ending| (width, ending)).or(best);
        }
        let (width, ending) = best?;
        Some((
            self.ruler().line(&self.rest, width, Wrap::Character),
            ending,
        ))
    }
}

const fn is_hyphen(character: char) -> bool {
    matches!(
        character,
        '-' | '\u{2010}' | '\u{2012}'..='\u{2014}' | '\u{5BE}'
    )
}

/// Whether an [`opportunity`] can follow a token.
const fn may_end_line(token: &Token) -> bool {
    matches!(*token, Token::Char(last) if is_hyphen(last) || matches!(last, SOFT_HYPHEN | ZERO_WIDTH_SPACE))
}

/// How a line may end between some tokens and the next. A minus sign stays with its number.
fn opportunity(before: &[Token], next: Token) -> Option<Break> {
    let is_inked = |token| !matches!(token, Token::Char(found) if found.is_whitespace());
    let starts_word = match next {
        Token::Char(found) => !(found.is_whitespace() || is_hyphen(found) || found == '\u{2060}'),
        _ => true,
    };
    match *before {
        _ if !starts_word => None,
        [.., Token::Char(SOFT_HYPHEN)] => Some(Break::SoftHyphen),
        [.., Token::Char(ZERO_WIDTH_SPACE)] => Some(Break::Hyphen),
        [.., word, Token::Char(last)] if is_hyphen(last) && is_inked(word) => Some(Break::Hyphen),
        _ => None,
    }
}
