//! Rows and columns to entries: the part that CSV and workbooks share.

use super::{Bounds, Change, Dimension, FileText, Found, MessageSource, language};
use crate::host::{Error, ErrorKind, Note, Place, Result};

/// How many rows with content may stand above the header.
pub const HEADER_SEARCH: usize = 30;

const ID_HEADINGS: &[&str] = &[
    "id",
    "key",
    "name",
    "identifier",
    "msgid",
    "messageid",
    "stringid",
    "textid",
    "message",
    "screen",
];
const COMMENT_HEADINGS: &[&str] = &[
    "comment",
    "comments",
    "note",
    "notes",
    "context",
    "description",
    "remark",
    "remarks",
];

/// The cells of a row that are not empty. Rows and columns count from 1.
#[derive(Debug, Default)]
pub struct Row {
    pub number: usize,
    pub cells: Vec<(usize, String)>,
}

impl Row {
    fn get(&self, column: usize) -> &str {
        let found = self
            .cells
            .binary_search_by_key(&column, |&(column, _)| column);
        found.map_or("", |index| &self.cells[index].1)
    }

    fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells
            .iter()
            .map(|(column, text)| (*column, text.trim()))
            .filter(|(_, text)| !text.is_empty())
    }

    /// The column of the ids, if this row is a header: one that names that column, or else only languages.
    pub fn id_column(&self) -> Option<usize> {
        let headings: Vec<(usize, &str)> = self
            .filled()
            .filter(|(_, heading)| !heading.starts_with('#') || is_among(heading, ID_HEADINGS))
            .collect();
        let are_languages = |headings: &[(usize, &str)]| {
            let mut wanted = headings
                .iter()
                .filter(|(_, heading)| !is_aside(heading))
                .peekable();
            wanted.peek().is_some() && wanted.all(|(_, heading)| language::is_known(heading))
        };
        let named = |names| {
            headings
                .iter()
                .find(|(_, heading)| is_among(heading, names))
        };
        let (&(first, heading), others) = headings.split_first()?;
        let is_beside_ids = is_aside(heading) && named(ID_HEADINGS).is_some();
        let may_head_ids = !(language::is_known(heading) || is_beside_ids);
        match is_among(heading, ID_HEADINGS) {
            true => (!others.is_empty()).then_some(first),
            // In these two a later `id` is Indonesian.
            false if first > 1 && are_languages(&headings) => Some(first - 1),
            false
                if may_head_ids && are_languages(others) && !is_among(others[0].1, ID_HEADINGS) =>
            {
                Some(first)
            }
            false => named(ID_HEADINGS).map(|&(column, _)| column),
        }
    }
}

fn is_among(heading: &str, names: &[&str]) -> bool {
    let lower = |letter: char| letter.to_ascii_lowercase();
    let letters = heading.chars().filter(|letter| letter.is_alphanumeric());
    let is_it = |name: &&str| letters.clone().map(lower).eq(name.chars().map(lower));
    names.iter().any(is_it)
}

pub fn is_remark(heading: &str) -> bool {
    heading.starts_with('#')
        || is_among(heading, COMMENT_HEADINGS)
        || is_among(heading, &["status", "maxlength"])
}

/// Whether a heading is that of remarks or of limits.
fn is_aside(heading: &str) -> bool {
    is_remark(heading) || Dimension::named(heading).is_some()
}

/// The place of the header among the first rows. A title such as `Name,Thermostat` yields to a row of languages.
pub fn find_header(rows: &[Row]) -> Option<usize> {
    let mut headers = rows
        .iter()
        .take(HEADER_SEARCH)
        .enumerate()
        .filter_map(|(index, row)| Some((index, row, row.id_column()?)));
    let is_certain = |&(_, row, id): &(usize, &Row, usize)| {
        row.get(id).trim().eq_ignore_ascii_case("id")
            || row
                .filled()
                .any(|(column, heading)| column > id && language::is_known(heading))
    };
    let first = headers.clone().next();
    headers.find(is_certain).or(first).map(|(index, ..)| index)
}

pub fn no_header() -> Error {
    Error::malformed("no row names the columns")
        .with_help("start with a header of `id` and the languages, such as id,en,de")
}

/// A table of messages.
pub struct Grid<'a> {
    /// The worksheet, where the file has several.
    pub sheet: Option<&'a str>,
    pub source: &'a MessageSource,
}

impl Grid<'_> {
    pub fn place(&self, row: usize, column: usize) -> Place {
        Place::Cell {
            sheet: self.sheet.map(str::to_owned),
            row,
            column,
        }
    }

    pub fn read(&self, rows: &[Row], found: &mut Found) -> Result<()> {
        let start = find_header(rows).ok_or_else(no_header)?;
        let (header, body) = (&rows[start], &rows[start + 1..]);
        let id_column = header.id_column().ok_or_else(no_header)?;
        let at_header = self.place(header.number, id_column);
        if rows[..start].iter().any(|row| row.filled().count() > 1) {
            found.notes.push(
                Note::warning("this row is the header, so the rows above it are skipped")
                    .at(at_header),
            );
        } else if !is_among(header.get(id_column), ID_HEADINGS) {
            found.notes.push(
                Note::new("this row is taken as the header, and this column as the ids")
                    .at(at_header),
            );
        }
        let limits = self.limits(header, id_column, found);
        let languages = self.languages(header, id_column, &limits, found)?;
        let comments = header
            .filled()
            .find(|(_, name)| is_among(name, COMMENT_HEADINGS));
        for row in body.iter().filter(|row| !row.filled().eq(header.filled())) {
            let id = row.get(id_column).trim();
            let is_untranslated = languages
                .iter()
                .all(|&(column, _)| row.get(column).trim().is_empty());
            if id.starts_with("# ")
                || (is_untranslated && (id.is_empty() || id.starts_with(['#', '`'])))
            {
                continue;
            }
            if let Some(error) = self.fault(row, header, id_column) {
                found.errors.push(error);
                crate::host::limits::SCREEN_COUNT.check(found.errors.len() as u64)?;
                continue;
            }
            let bounds = self.bounds(row, &limits, found);
            let comment = comments.map_or("", |(column, _)| row.get(column).trim());
            for &(column, language) in &languages {
                let place = self.place(row.number, column);
                found.push(FileText {
                    bounds,
                    comment: comment.to_owned(),
                    ..FileText::new(id, language, row.get(column), place)
                })?;
            }
        }
        Ok(())
    }

    /// The columns that give messages their boxes.
    fn limits(&self, header: &Row, id_column: usize, found: &mut Found) -> Vec<(usize, Dimension)> {
        let others = header.filled().filter(|&(column, _)| column != id_column);
        let limits = others.filter_map(|(column, name)| Some((column, Dimension::named(name)?)));
        if self.source.version.has(Change::Limits) {
            return limits.collect();
        }
        found.notes.extend(limits.map(|(column, _)| {
            let present = format!("the column {:?} limits nothing", header.get(column).trim());
            Note::warning(Change::Limits.warning(&present)).at(self.place(header.number, column))
        }));
        Vec::new()
    }

    fn bounds(&self, row: &Row, limits: &[(usize, Dimension)], found: &mut Found) -> Bounds {
        let mut bounds = Bounds::NONE;
        for &(column, dimension) in limits {
            match Bounds::parse(dimension, row.get(column)) {
                Ok(stated) => bounds = bounds.tightest(stated),
                Err(error) => found.errors.push(error.at(self.place(row.number, column))),
            }
        }
        bounds
    }

    fn languages<'a>(
        &'a self,
        header: &'a Row,
        id_column: usize,
        limits: &[(usize, Dimension)],
        found: &mut Found,
    ) -> Result<Vec<(usize, &'a str)>> {
        let is_taken = |column| column == id_column || limits.iter().any(|limit| limit.0 == column);
        let mut languages: Vec<(usize, &str)> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (column, heading) in header.filled().filter(|&(column, _)| !is_taken(column)) {
            let place = self.place(header.number, column);
            // Before the ids, `No` heads the row numbers.
            let is_language = language::is_known(heading) && !is_among(heading, &["no", "nr"]);
            if (column < id_column && !is_language) || is_remark(heading) {
                found.notes.push(
                    Note::new(format!("the column {heading:?} is not taken as a language"))
                        .at(place),
                );
            } else if seen.insert(language::key(heading)) {
                languages.push((column, heading));
            } else {
                let error = Error::new(
                    ErrorKind::Ambiguous,
                    format!("the language {heading:?} has two columns"),
                );
                return Err(error
                    .at(place)
                    .with_help("rename one; languages ignore letter case"));
            }
        }
        self.wanted(languages)
            .map_err(|error| error.at(self.place(header.number, id_column)))
    }

    /// Applies the `language` option: the only column to read, or the name of the only one there is.
    fn wanted<'a>(&'a self, languages: Vec<(usize, &'a str)>) -> Result<Vec<(usize, &'a str)>> {
        let option = self.source.language.as_deref();
        let wanted = option.map(|wanted| {
            (
                wanted,
                languages
                    .iter()
                    .find(|(_, heading)| language::key(heading) == language::key(wanted)),
            )
        });
        match (wanted, &languages[..]) {
            (None, [_, ..]) => Ok(languages),
            (Some((_, Some(&only))), _) => Ok(vec![only]),
            (Some((wanted, None)), &[(column, heading)]) if !language::is_known(heading) => {
                Ok(vec![(column, wanted)])
            }
            _ => {
                let which = option.map_or("a language".to_owned(), |wanted| {
                    format!("the language {wanted:?}")
                });
                let error = Error::new(
                    ErrorKind::Missing,
                    format!("the header has no column for {which}"),
                );
                Err(error.with_help("put one to the right of the ids"))
            }
        }
    }

    /// Why a row cannot be trusted to hold its texts in the right columns.
    fn fault(&self, row: &Row, header: &Row, id_column: usize) -> Option<Error> {
        if row.get(id_column).trim().is_empty() {
            let error = Error::new(ErrorKind::Missing, "this row has text but no id");
            return Some(
                error
                    .at(self.place(row.number, id_column))
                    .with_help("give it one; the lines of a screen belong in one cell"),
            );
        }
        let (column, _) = row
            .filled()
            .find(|&(column, _)| column > id_column && header.get(column).trim().is_empty())?;
        let cause = format!(
            "message {:?} has a cell in a column without a heading",
            row.get(id_column).trim()
        );
        let help = "put a text that holds the separator in quotes, or head the column with a language or `comment`";
        Some(
            Error::malformed(cause)
                .at(self.place(row.number, column))
                .with_help(help),
        )
    }
}
