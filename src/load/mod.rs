//! A path or a built-in name to a font.

mod options;
mod readers;

use std::path::Path;

use crate::font::formats::Input;
use crate::font::{CellSize, Font, ReadOptions, builtin, duplicates, fit};
use crate::host::{Error, ErrorKind, Note, Result, files};
use crate::rom::{self, Layout, TableBuf};
pub(crate) use readers::GUESSED;

/// Loads a file, or a built-in font or table by name. What was assumed on the way goes to `notes`.
///
/// `builtin` is cgrom's font in the forms that suit the target cell; `builtin-5x7` and `builtin-5x8` choose.
/// A file's format is recognised by content, then by extension, and gzip around it is undone.
///
/// # Errors
///
/// If the file cannot be opened, is not a font, is damaged or is past a limit, and
/// [`ErrorKind::Ambiguous`] if its dots cannot be worked out without an option.
pub fn load(
    source: impl AsRef<Path>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<Font> {
    let path = source.as_ref();
    let name = path.to_string_lossy();
    if let Some(font) = builtin::load(&name, options.target_cell().map(CellSize::height)) {
        return Ok(Font {
            source: font.name.clone(),
            permitted: options.permitted,
            ..font
        });
    }
    if !path.exists() && path.extension().is_none() {
        let error = Error::new(
            ErrorKind::Missing,
            "there is no such file or built-in source",
        );
        return Err(error.in_file(&name).with_help(builtin::suggestion(&name)));
    }
    load_as_if(&files::read_large(path)?, path, options, notes)
}

/// Loads a file as if it held these bytes. The files that it names are read from the disk.
pub(crate) fn load_as_if(
    bytes: &[u8],
    path: &Path,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<Font> {
    let mut font = read(
        Input {
            bytes,
            path,
            on_disk: true,
            options,
            load_other: load_bytes,
        },
        notes,
    )?;
    font.files.insert(0, path.to_owned());
    Ok(font)
}

/// Loads a font from memory, and reads no file. `name` stands for its file name.
///
/// # Errors
///
/// As for [`load`].
pub fn load_bytes(
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<Font> {
    read(
        Input {
            bytes,
            path: Path::new(name),
            on_disk: false,
            options,
            load_other: load_bytes,
        },
        notes,
    )
}

/// Loads the contents of a chip's ROM: a table, pack or ROM image, or a font, which is given codes.
///
/// To learn which files were read, call [`load`] and then [`Font::to_table`].
///
/// # Errors
///
/// As for [`load`] and [`Font::to_table`].
pub fn load_table(
    source: impl AsRef<Path>,
    layout: &'static Layout,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<TableBuf> {
    let source = source.as_ref();
    if let Some(table) = source
        .to_str()
        .and_then(rom::table)
        .filter(|table| table.layout() == layout)
    {
        return Ok(table.into());
    }
    let options = ReadOptions {
        layout: Some(layout),
        target: None,
        wanted: None,
        ..options.clone()
    };
    load(source, &options, notes)?.to_table(layout, notes)
}

fn read(input: Input<'_>, notes: &mut Vec<Note>) -> Result<Font> {
    let mut own = Vec::new();
    let mut result = input.read(&mut own);
    // Without ASCII all the glyphs decide the baseline, so none may be skipped.
    if input.options.wanted.is_some() && result.as_ref().is_ok_and(|font| !fit::has_ascii(font)) {
        own.clear();
        let options = ReadOptions {
            wanted: None,
            ..input.options.clone()
        };
        result = Input {
            options: &options,
            ..input
        }
        .read(&mut own);
    }
    own.extend(result.as_ref().ok().and_then(duplicates::warning));
    let source = input.path.display().to_string();
    notes.extend(own.into_iter().map(|note| note.in_file(&source)));
    let mut font = result.map_err(|error| error.in_file(&source))?;
    if font.glyphs.is_empty() {
        return Err(Error::new(ErrorKind::Missing, "it holds no glyphs")
            .in_file(source)
            .with_help("check that this is the right file"));
    }
    if font.ascent + font.descent <= 0 {
        font.ascent = font
            .glyphs
            .iter()
            .map(|glyph| glyph.top())
            .max()
            .unwrap_or(0);
        font.descent = font
            .glyphs
            .iter()
            .map(|glyph| -glyph.bottom)
            .max()
            .unwrap_or(0);
    }
    if font.provenance.source.is_empty() {
        font.provenance.source = input
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
    }
    Ok(Font {
        source,
        permitted: input.options.permitted,
        ..font
    })
}
