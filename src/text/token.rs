//! Text as the layout reads it.

use super::Align;
use super::equivalents::clings;

/// One element of a marked-up text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Token {
    /// A character. `\n` ends the line.
    Char(char),
    /// Blank cells that firmware fills in. They are never split.
    Field {
        /// Any number by which the caller knows the field.
        index: u8,
        /// The number of cells.
        width: u8,
    },
    /// Aligns the line that it is on, and those after.
    Align(Align),
    /// Makes its line twice as high, up to the next `\n`.
    DoubleHeight,
}

/// The kinds of token that breaking lines tells apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    End,
    LineFeed,
    Space,
    /// A character that clings to the one before.
    Mark,
    /// Any other character, or a field.
    Ink,
    Tag,
}

impl Next {
    pub const fn ends_paragraph(self) -> bool {
        matches!(self, Self::End | Self::LineFeed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source<'a> {
    Plain(&'a str),
    Tokens(&'a [Token]),
}

/// A text to lay out, or what is left of one: made from a `&str` or a slice of [`Token`]s.
///
/// Accents must be composed, as keyboards and most files have them.
///
/// ```
/// use cgrom::text::{Text, Token};
///
/// let marked_up = [Token::Char('T'), Token::Field { index: 0, width: 3 }];
/// assert_eq!(Text::from(&marked_up[..]).tokens().count(), 2);
/// assert_eq!(Text::from("T\r\n").tokens().last(), Some(Token::Char('\n')));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a> {
    source: Source<'a>,
    /// Set by the tokens already passed.
    pub(super) align: Option<Align>,
    pub(super) double_height: bool,
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self {
            source: Source::Plain(text),
            align: None,
            double_height: false,
        }
    }
}

impl<'a> From<&'a [Token]> for Text<'a> {
    fn from(tokens: &'a [Token]) -> Self {
        Self {
            source: Source::Tokens(tokens),
            align: None,
            double_height: false,
        }
    }
}

impl<'a> Text<'a> {
    /// The tokens still to come.
    pub fn tokens(mut self) -> impl Iterator<Item = Token> + Clone + use<'a> {
        core::iter::from_fn(move || self.take())
    }

    /// The count of [`tokens`](Self::tokens).
    #[cfg(feature = "codegen")]
    pub(super) fn tokens_left(self) -> usize {
        match self.source {
            Source::Plain(_) => self.tokens().count(),
            Source::Tokens(tokens) => tokens.len(),
        }
    }

    /// Moves past one token.
    #[cfg_attr(feature = "codegen", inline(always))]
    pub(super) fn take(&mut self) -> Option<Token> {
        let token = match &mut self.source {
            Source::Plain(text) => {
                let mut characters = text.chars();
                if let [b'\r', b'\n', ..] = text.as_bytes() {
                    characters.next();
                }
                let character = characters.next()?;
                *text = characters.as_str();
                Token::Char(character)
            }
            Source::Tokens(tokens) => *tokens.split_off_first()?,
        };
        match token {
            Token::Align(align) => self.align = Some(align),
            Token::DoubleHeight => self.double_height = true,
            _ => {}
        }
        Some(token)
    }

    /// What kind of token comes next.
    #[cfg_attr(not(feature = "codegen"), inline(never))]
    pub(super) fn peek(&self) -> Next {
        match { *self }.take() {
            None => Next::End,
            Some(Token::Char('\n')) => Next::LineFeed,
            Some(Token::Char(character)) if is_space(character) => Next::Space,
            Some(Token::Char(character)) if clings(character) => Next::Mark,
            Some(Token::Char(_) | Token::Field { .. }) => Next::Ink,
            Some(Token::Align(_) | Token::DoubleHeight) => Next::Tag,
        }
    }

    /// Moves past any spaces, and returns what comes after them.
    pub(super) fn skip_spaces(&mut self) -> Next {
        loop {
            match self.peek() {
                Next::Space => self.take(),
                other => return other,
            };
        }
    }

    /// Moves past the spaces at the end of a line, and past its line feed if it has one.
    pub(super) fn start_next_line(&mut self) {
        if self.skip_spaces() == Next::LineFeed {
            self.take();
            self.double_height = false;
        }
    }

    /// Whether nothing visible is left.
    pub(super) fn is_blank(&self) -> bool {
        let mut rest = *self;
        loop {
            match rest.peek() {
                Next::End => return true,
                Next::Mark | Next::Ink => return false,
                Next::LineFeed | Next::Space | Next::Tag => rest.take(),
            };
        }
    }
}

/// Whether a line may break at the character.
pub(crate) const fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{3000}')
}

/// Text as people type it, made ready for layout: accents composed, and the two characters `\n`
/// and every kind of line end turned into a line feed.
#[cfg(feature = "codegen")]
pub fn normalise(text: &str) -> String {
    use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
    const OTHER_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
    let lines = crate::host::files::unix_line_ends(text.into()).replace("\\n", "\n");
    let lines = match lines.contains(OTHER_LINE_ENDS) {
        true => lines.replace(OTHER_LINE_ENDS, "\n"),
        false => lines,
    };
    match is_nfc_quick(lines.chars()) {
        IsNormalized::Yes => lines,
        _ => lines.nfc().collect(),
    }
}
