//! The tags and placeholders in a message: fields, icons, alignment and height.

use std::ops::Range;

use super::placeholder::{Arguments, Placeholder, Syntax, is_field_name};
use crate::font::FontStack;
use crate::host::{Error, ErrorKind, Result, nearest};
use crate::text::{Align, Token};

pub const ALIGNMENTS: [(&str, Align); 4] = [
    ("left", Align::Left),
    ("center", Align::Centre),
    ("centre", Align::Centre),
    ("right", Align::Right),
];

/// The longest text between braces that is looked at, in bytes.
const LONGEST_TAG: usize = 128;

/// What the markup of a text can refer to.
#[derive(Clone, Copy)]
pub struct Markup<'a> {
    pub fonts: &'a FontStack,
    /// The names of the firmware's own CGRAM glyphs, which are U+0001, U+0002 and so on.
    pub own_glyphs: &'a [String],
    pub syntax: Syntax,
}

/// A message, ready for layout.
#[derive(Default)]
pub struct Marked {
    /// A field that takes the room left on its line has a width of 0.
    pub tokens: Vec<Token>,
    /// Each field, by the index in its token.
    pub fields: Vec<Placeholder>,
    /// The text with its icons as characters and without its other tags. Fields stay as they were written.
    pub logical: String,
    /// Where each token starts in `logical`.
    starts: Vec<u32>,
    pub errors: Vec<Error>,
    pub warnings: Vec<String>,
}

struct Parser<'a> {
    markup: Markup<'a>,
    arguments: Arguments,
    marked: Marked,
}

impl Markup<'_> {
    /// Reads a normalised text. A brace or a percent sign that starts nothing is a character like any other.
    pub fn parse(self, text: &str) -> Marked {
        let most_tokens = text.chars().count();
        let mut parser = Parser {
            markup: self,
            arguments: Arguments::default(),
            marked: Marked {
                tokens: Vec::with_capacity(most_tokens),
                starts: Vec::with_capacity(most_tokens),
                logical: String::with_capacity(text.len()),
                ..Marked::default()
            },
        };
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let length = parser.special(first, rest).unwrap_or_else(|| {
                parser.character(first);
                first.len_utf8()
            });
            rest = &rest[length..];
        }
        parser.marked
    }
}

impl Marked {
    /// The characters and icons, without line ends.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.tokens.iter().filter_map(|token| match *token {
            Token::Char(character) if character != '\n' => Some(character),
            _ => None,
        })
    }

    /// The bytes of `logical` that a run of tokens comes from.
    pub fn source(&self, tokens: Range<usize>) -> Range<usize> {
        let end = self.logical.len();
        let start = |place: usize| self.starts.get(place).map_or(end, |&at| at as usize);
        start(tokens.start)..start(tokens.end)
    }
}

impl Parser<'_> {
    fn push(&mut self, token: Token, logical: &str) {
        self.marked.tokens.push(token);
        self.marked.starts.push(self.marked.logical.len() as u32);
        self.marked.logical.push_str(logical);
    }

    fn character(&mut self, character: char) {
        self.push(Token::Char(character), character.encode_utf8(&mut [0; 4]));
    }

    /// Takes the tag, placeholder or doubled sign that a text starts with, and returns its length.
    fn special(&mut self, first: char, text: &str) -> Option<usize> {
        let Syntax { printf, braces } = self.markup.syntax;
        let has_meaning = (printf && first == '%') || (braces && matches!(first, '{' | '}'));
        if has_meaning && text[1..].starts_with(first) {
            self.push(Token::Char(first), &text[..2]);
            Some(2)
        } else if has_meaning && first == '%' {
            let (placeholder, after) = self.arguments.printf(&text[1..])?;
            let written = &text[..text.len() - after.len()];
            self.field(placeholder, written);
            Some(written.len())
        } else {
            let written = braced(text)?;
            self.tag(written).then_some(written.len())
        }
    }

    /// Returns whether a pair of braces is a tag or a placeholder.
    fn tag(&mut self, written: &str) -> bool {
        let inside = &written[1..written.len() - 1];
        let Some((name, value)) = inside.split_once(':') else {
            let is_icon = self.markup.fonts.icon(inside).is_some_and(is_picture);
            let hint = is_icon.then(|| format!("the icon is {{icon:{inside}}}"));
            return self.placeholder(written, hint.as_deref());
        };
        let is_number = !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit());
        let word = value.trim().to_ascii_lowercase();
        let alignment = ALIGNMENTS.iter().find(|&&(known, _)| known == word);
        let is_padded = self.markup.syntax.braces && value.starts_with('0');
        match (name.to_ascii_lowercase().as_str(), alignment) {
            ("icon", _) if !is_number || self.markup.fonts.icon(value).is_some() => {
                self.icon(value.trim());
            }
            _ if is_number && is_field_name(name) && !is_padded => {
                return self.plain_field(name, value, written);
            }
            ("align", Some(&(_, align))) => self.push(Token::Align(align), ""),
            ("height", _) if word == "double" => self.push(Token::DoubleHeight, ""),
            ("align", _) => {
                return self.placeholder(written, Some("alignments are left, center and right"));
            }
            ("height", _) => return self.placeholder(written, Some("the tag is {height:double}")),
            _ => {
                let has_spaces = is_field_name(name.trim()) && word.parse::<u8>().is_ok();
                let hint = has_spaces.then_some("a field has no spaces, as in {temp:4}");
                return self.placeholder(written, hint);
            }
        }
        true
    }

    fn icon(&mut self, name: &str) {
        let mut own = ('\u{1}'..).zip(self.markup.own_glyphs);
        let found = own.find(|(_, own)| own.eq_ignore_ascii_case(name));
        match found.map_or_else(|| icon(name, self.markup.fonts), |(own, _)| Ok(own)) {
            Ok(character) => self.character(character),
            Err(error) => self.marked.errors.push(error),
        }
    }

    /// Takes braces that are no tag as a placeholder if it can, and otherwise warns with the hint.
    fn placeholder(&mut self, written: &str, hint: Option<&str>) -> bool {
        let inside = &written[1..written.len() - 1];
        let allowed = self.markup.syntax.braces;
        if let Some(placeholder) = allowed.then(|| self.arguments.braces(inside)).flatten() {
            self.field(placeholder, written);
            return true;
        }
        let hint =
            hint.or(allowed.then_some("a placeholder is {name} or {name:>3d}, and a brace {{"));
        let warning = hint.map(|hint| format!("{written} is shown as text; {hint}"));
        self.marked.warnings.extend(warning);
        false
    }

    /// `{temp:4}`.
    fn plain_field(&mut self, name: &str, digits: &str, written: &str) -> bool {
        let placeholder = match digits.parse::<u8>() {
            Ok(0) => return self.placeholder(written, Some("a field is at least one cell wide")),
            Ok(width) => Ok(Placeholder {
                name: name.to_owned(),
                width: Some(width),
                align: None,
                conversion: None,
            }),
            Err(_) => Err(no_room(written)),
        };
        self.field(placeholder, written);
        true
    }

    fn field(&mut self, placeholder: Result<Placeholder>, written: &str) {
        let index = u8::try_from(self.marked.fields.len()).map_err(|_| no_room(written));
        match placeholder.and_then(|placeholder| Ok((placeholder, index?))) {
            Ok((placeholder, index)) => {
                let width = placeholder.width.unwrap_or(0);
                self.push(Token::Field { index, width }, written);
                self.marked.fields.push(placeholder);
            }
            Err(error) if self.marked.errors.is_empty() => self.marked.errors.push(error),
            Err(_) => {}
        }
    }
}

fn no_room(written: &str) -> Error {
    let cause = format!("the field {written} does not fit the display");
    Error::new(ErrorKind::DoesNotFit, cause).with_help("make it narrower")
}

/// The pair of braces that a text starts with, with what lies between them.
fn braced(text: &str) -> Option<&str> {
    let mut inside = text.strip_prefix('{')?.bytes().take(LONGEST_TAG);
    let end = 1 + inside.position(|byte| b"{}\n".contains(&byte))?;
    Some(&text[..=end]).filter(|written| written.ends_with('}'))
}

/// Whether a named glyph is an icon in the everyday sense. Many fonts name their letters too.
pub fn is_picture(character: char) -> bool {
    !(character.is_ascii() || character.is_alphanumeric())
        || crate::rom::builtin_icons()
            .iter()
            .any(|&(_, icon)| icon == character)
}

/// The character of an icon, by its name as given or else in another letter case.
pub fn icon(name: &str, fonts: &FontStack) -> Result<char> {
    let similar = || {
        fonts
            .icons()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, character)| character)
    };
    fonts.icon(name).or_else(similar).ok_or_else(|| {
        let near = nearest(name, fonts.icons().map(|(known, _)| known));
        let help = match near.is_empty() {
            true => {
                "the fonts have no icons; add \"builtin\" or a file of icons to `fonts`".to_owned()
            }
            false => format!("the nearest names are {}", near.join(", ")),
        };
        Error::new(
            ErrorKind::Missing,
            format!("no font has an icon named {name:?}"),
        )
        .with_help(help)
    })
}
