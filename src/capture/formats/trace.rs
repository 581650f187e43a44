//! cgrom's own traces: a write or a read to a line, as docs/test-a-driver.md describes them.

use super::text::{TextStream, lines_of};
use super::time_runs_backwards;
use crate::bus::{Interface, TraceLine, Write};
use crate::capture::strobe::{Action, Strobe};
use crate::capture::{Moment, Time};
use crate::host::{Error, Result};

/// Far longer than any line without its comment.
const LONGEST_LINE: usize = 256;

/// Whether the first line that says anything is a write or a read.
pub(super) fn is_trace(head: &[u8]) -> bool {
    let first = lines_of(head).find_map(|line| parse(line).transpose());
    first.is_none_or(|parsed| parsed.is_ok())
}

/// The time of a line.
#[derive(Clone, Copy)]
struct Stamp {
    time: Time,
    precision: Time,
}

impl Stamp {
    fn parse(text: &str) -> Result<Self> {
        let text = text.trim_end().trim_end_matches([',', ';', '"']);
        Ok(Self {
            time: text.parse()?,
            precision: Time::precision_of(text).unwrap_or(Time::MAX),
        })
    }
}

fn malformed(cause: impl Into<String>) -> Error {
    Error::malformed(cause).with_help(
        "write one `C 61` or `D 20` to a line, with `1:` or `2:` in front for a pair of chips and `#` before a comment",
    )
}

/// A line as programs write it, such as `D 41`. Long traces are all such lines, and this takes a fraction of the time.
fn plain_write(line: &[u8]) -> Option<Write> {
    let &[letter, b' ', high, low] = line else {
        return None;
    };
    let digit = |digit: u8| char::from(digit).to_digit(16);
    let byte = (digit(high)? << 4 | digit(low)?) as u8;
    match letter {
        b'C' => Some(Write::command(byte)),
        b'D' => Some(Write::data(byte)),
        _ => None,
    }
}

#[inline]
fn parse(line: &[u8]) -> Result<Option<(TraceLine, Option<Stamp>)>> {
    match plain_write(line) {
        Some(write) => Ok(Some((TraceLine::Write(write), None))),
        None => parse_any(line),
    }
}

fn parse_any(line: &[u8]) -> Result<Option<(TraceLine, Option<Stamp>)>> {
    let code = &line[..memchr::memchr(b'#', line).unwrap_or(line.len())];
    if code.trim_ascii().len() > LONGEST_LINE {
        return Err(malformed("the line is too long to be a write"));
    }
    let code = String::from_utf8_lossy(code);
    let (access, time) = code
        .split_once(['@'])
        .map_or((&*code, None), |(access, time)| (access, Some(time)));
    let found = |cause: &str| format!("{cause}, but found {:?}", code.trim());
    let parsed = TraceLine::parse(access).map_err(|error| malformed(found(&error.to_string())))?;
    let time = time.map(Stamp::parse);
    let time = time.transpose().map_err(|error: Error| {
        Error::malformed(found(error.cause())).with_help("write the time last, as in `C 01 @ 40ms`")
    })?;
    Ok(parsed.map(|parsed| (parsed, time)))
}

/// Reads a trace. With a `narrow` bus, a line with one digit is one strobe or clock of it.
pub(in crate::capture) fn read(
    mut text: TextStream<'_>,
    narrow: Option<Interface>,
    sink: &mut dyn FnMut(Strobe),
) -> Result<()> {
    let (mut line, mut latest) = (Vec::new(), None);
    // A read is one strobe among single strobes, and a whole byte among whole bytes.
    let mut in_strobes = narrow.is_some();
    while text.next_line(&mut line)? {
        let Some((parsed, stamp)) = parse(&line).map_err(|error| error.at(text.place()))? else {
            continue;
        };
        let time = stamp.map(|stamp| stamp.time);
        if time.is_some() && time < std::mem::replace(&mut latest, time) {
            return Err(time_runs_backwards().at(text.place()));
        }
        let (chip, register, action) = match (parsed, narrow) {
            (TraceLine::Write(write), _) => {
                in_strobes = false;
                (write.chip, write.register, Action::WriteByte(write.byte))
            }
            (TraceLine::Digit(digit), None) => {
                (digit.chip, digit.register, Action::WriteByte(digit.bits))
            }
            (TraceLine::Digit(digit), Some(Interface::Serial)) if digit.bits > 1 => {
                let cause = format!("a serial bus carries 0 or 1, not {:X}", digit.bits);
                return Err(malformed(cause).at(text.place()));
            }
            (TraceLine::Digit(digit), Some(bus)) => {
                in_strobes = true;
                (
                    digit.chip,
                    digit.register,
                    Action::Write(digit.bits << (8 - bus.width())),
                )
            }
            (TraceLine::Read(chip, register), _) if in_strobes => {
                (chip, register, Action::Read(None))
            }
            (TraceLine::Read(chip, register), _) => (chip, register, Action::ReadByte),
        };
        let line = Some(text.line());
        let mut strobe = Strobe::new(Moment { time, line }, chip, register, action);
        strobe.tolerance = stamp.map_or(Time::MAX, |stamp| stamp.precision);
        sink(strobe);
    }
    Ok(())
}
