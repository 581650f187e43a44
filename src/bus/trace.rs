//! One line of a trace.

use super::{ChipSelect, Register, Transfer, Write};

/// What a line of a trace says.
///
/// ```
/// use cgrom::bus::{TraceLine, Write};
///
/// assert_eq!(TraceLine::parse("C 61  # system set"), Ok(Some(TraceLine::Write(Write::command(0x61)))));
/// assert_eq!(TraceLine::parse("# only a comment"), Ok(None));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceLine {
    /// A byte, in two hex digits: `D 41`.
    Write(Write),
    /// One hex digit: a nibble or a bit on a narrow bus, and otherwise a byte.
    Digit(Transfer),
    /// A read: `R` for data, `S` for the status.
    Read(ChipSelect, Register),
}

/// Why a line is not part of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// What comes before the colon.
    #[error("the chip must be 1 or 2")]
    Chip,
    /// The letter.
    #[error("expected C for a command or D for data")]
    Register,
    /// What follows the letter.
    #[error("expected one byte in hex, 00 to FF")]
    Byte,
}

impl TraceLine {
    /// Reads a line in any letter case, with any usual separator. A comment or empty line gives `None`.
    pub fn parse(line: &str) -> Result<Option<Self>, TraceError> {
        let padding =
            |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{FEFF}' | '\u{1A}');
        let text = line
            .split(['#'])
            .next()
            .unwrap_or(line)
            .trim_matches(padding);
        let (chip, text) = match text
            .split_once([':'])
            .map(|(chip, rest)| (chip.trim_end(), rest.trim_start()))
        {
            None if text.is_empty() => return Ok(None),
            None => (ChipSelect::First, text),
            Some(("1", rest)) => (ChipSelect::First, rest),
            Some(("2", rest)) => (ChipSelect::Second, rest),
            Some(_) => return Err(TraceError::Chip),
        };
        let (letter, value) = text.split_once(padding).unwrap_or((text, ""));
        let value = value.trim_start_matches(padding);
        let register = match letter {
            "C" | "c" => Register::Command,
            "D" | "d" => Register::Data,
            "S" | "s" if value.is_empty() => return Ok(Some(Self::Read(chip, Register::Command))),
            "R" | "r" if value.is_empty() => return Ok(Some(Self::Read(chip, Register::Data))),
            _ => return Err(TraceError::Register),
        };
        let digits = value
            .strip_prefix("0x")
            .or(value.strip_prefix("0X"))
            .or(value.strip_suffix(['h', 'H']))
            .unwrap_or(value);
        match (digits.len(), u8::from_str_radix(digits, 16)) {
            (1, Ok(bits)) => Ok(Some(Self::Digit(Transfer {
                chip,
                register,
                bits,
            }))),
            (2, Ok(byte)) if !digits.starts_with('+') => Ok(Some(Self::Write(Write {
                chip,
                register,
                byte,
            }))),
            _ => Err(TraceError::Byte),
        }
    }
}
