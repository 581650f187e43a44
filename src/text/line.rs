//! Where one line ends.

use super::token::Next;
use super::{Text, Token, Wrap};

/// Widths, in cells or in dots.
pub(super) struct Ruler<'a> {
    pub character: &'a dyn Fn(char) -> u32,
    /// Of each cell of a field.
    pub field_cell: u32,
}

/// Why a line ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// At a line feed or at the end of the text.
    Natural,
    /// At a space.
    Space,
    /// At the edge of the glass, inside a word.
    Edge,
}

/// Some tokens from the start of a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub tokens: usize,
    pub width: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub ending: Ending,
    pub width: u32,
    /// The number of its tokens.
    pub length: usize,
    pub start: Text<'t>,
    /// Just after the last token.
    pub end: Text<'t>,
}

#[cfg(feature = "codegen")]
impl<'t> Line<'t> {
    pub fn tokens(&self) -> impl Iterator<Item = Token> + use<'t> {
        self.start.tokens().take(self.length)
    }

    /// The text from the start of the next line.
    pub fn rest(&self) -> Text<'t> {
        let mut rest = self.end;
        rest.start_next_line();
        rest
    }
}

impl Ruler<'_> {
    pub fn token(&self, token: Token) -> u32 {
        match token {
            Token::Char(character) => (self.character)(character),
            Token::Field { width, .. } => u32::from(width) * self.field_cell,
            Token::Align(_) | Token::DoubleHeight => 0,
        }
    }

    /// Moves past a token and the marks that cling to it, which no line break may part, and adds them to an extent.
    #[cfg_attr(not(feature = "codegen"), inline(never))]
    pub fn take_cluster(&self, text: &mut Text<'_>, extent: &mut Extent) {
        while let Some(token) = text.take() {
            extent.tokens += 1;
            extent.width = extent.width.saturating_add(self.token(token));
            if text.peek() != Next::Mark {
                return;
            }
        }
    }

    /// The width of a text up to its first line feed, without the spaces before that.
    pub fn unbroken(&self, mut text: Text<'_>) -> u32 {
        let (mut extent, mut inked) = (Extent::default(), 0);
        loop {
            let next = text.peek();
            if next.ends_paragraph() {
                return inked;
            }
            self.take_cluster(&mut text, &mut extent);
            if next != Next::Space {
                inked = extent.width;
            }
        }
    }

    /// As much of a text as fits on one line of `room`.
    #[inline(never)]
    pub fn line<'t>(&self, start: &Text<'t>, room: u32, wrap: Wrap) -> Line<'t> {
        let (extent, is_inside_word) = self.fit(*start, room, wrap);
        let mut end = *start;
        for _ in 0..extent.tokens {
            end.take();
        }
        let ending = match is_inside_word {
            true => Ending::Edge,
            // Spaces that run past the edge are no overflow.
            false if { end }.skip_spaces().ends_paragraph() => Ending::Natural,
            false => Ending::Space,
        };
        Line {
            ending,
            width: extent.width,
            length: extent.tokens,
            start: *start,
            end,
        }
    }

    /// The extent of a line, and whether it ends inside a word.
    fn fit(&self, mut text: Text<'_>, room: u32, wrap: Wrap) -> (Extent, bool) {
        // All that fits so far, the same up to the end of its last word, and of the last word before a space.
        let [mut full, mut inked, mut breakable] = [Extent::default(); 3];
        loop {
            let next = text.peek();
            if next.ends_paragraph() {
                return (full, false);
            }
            if next == Next::Space {
                breakable = inked;
            }
            let mut longer = full;
            self.take_cluster(&mut text, &mut longer);
            if longer.width > room {
                let can_break = next == Next::Space || (wrap == Wrap::Word && breakable.width > 0);
                return if can_break {
                    (breakable, false)
                } else {
                    (full, true)
                };
            }
            full = longer;
            if next != Next::Space {
                inked = full;
            }
        }
    }
}
