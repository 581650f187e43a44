//! An order as a PDF file. It holds no date, so the same mask gives the same bytes.

mod figures;
mod flow;
mod metrics;
mod pages;
mod text;
mod theme;

use std::io::Read;

use flate2::Compression;
use flate2::read::ZlibEncoder;
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use self::flow::Bookmark;
use self::pages::{FONT_SIZE, PAGE_HEIGHT, PAGE_WIDTH, dotted_font};
use self::text::{Alphabet, DOT, DOTTED_ADVANCE, Face};
use super::document::Document;
use crate::Glyph;
use crate::rom::{GlyphSet, Table};

struct File {
    pdf: Pdf,
    next: Ref,
}

/// The file. Characters beyond the standard fonts take their dots from `font` or `table` if need be.
pub(super) fn write(document: &Document, table: Table<'_>, font: GlyphSet<'_>) -> Vec<u8> {
    let (pages, bookmarks) = flow::set(document, Alphabet { table, font });
    let mut file = File {
        pdf: Pdf::new(),
        next: Ref::new(1),
    };
    let [catalogue, tree, information] = [(); 3].map(|()| file.next.bump());
    let fonts = file.fonts(&pages.dotted);
    let pages: Vec<Ref> = pages
        .contents
        .into_iter()
        .map(|content| file.page(content, tree, &fonts))
        .collect();
    file.pdf
        .pages(tree)
        .count(pages.len() as i32)
        .kids(pages.iter().copied());
    let outline = file.outline(&bookmarks, &pages);
    file.pdf
        .catalog(catalogue)
        .pages(tree)
        .outlines(outline)
        .lang(TextStr("en"));
    let title = format!("{}: {}, {}", document.title, document.name, document.issue);
    file.pdf
        .document_info(information)
        .title(TextStr(&title))
        .producer(TextStr("cgrom"));
    file.pdf.finish()
}

impl File {
    fn stream(&mut self, bytes: &[u8]) -> Ref {
        /// Starting a compressor takes far longer than packing the dots of one glyph saves.
        const LEAST_TO_PACK: usize = 256;
        let (id, mut packed) = (self.next.bump(), Vec::new());
        if bytes.len() >= LEAST_TO_PACK
            && ZlibEncoder::new(bytes, Compression::default())
                .read_to_end(&mut packed)
                .is_ok()
            && packed.len() < bytes.len()
        {
            self.pdf.stream(id, &packed).filter(Filter::FlateDecode);
        } else {
            self.pdf.stream(id, bytes);
        }
        id
    }

    fn page(&mut self, content: Content, tree: Ref, fonts: &[(String, Ref)]) -> Ref {
        let (contents, id) = (self.stream(&content.finish()), self.next.bump());
        let mut page = self.pdf.page(id);
        page.parent(tree)
            .media_box(Rect::new(0.0, 0.0, PAGE_WIDTH, PAGE_HEIGHT))
            .contents(contents);
        page.resources().fonts().pairs(
            fonts
                .iter()
                .map(|(name, font)| (Name(name.as_bytes()), *font)),
        );
        id
    }

    fn fonts(&mut self, dotted: &[(char, Glyph)]) -> Vec<(String, Ref)> {
        let mut fonts = Vec::new();
        for face in Face::ALL {
            let id = self.next.bump();
            self.pdf
                .type1_font(id)
                .base_font(Name(face.name().as_bytes()))
                .encoding_predefined(Name(b"WinAnsiEncoding"));
            fonts.push((face.name().to_owned(), id));
        }
        for (number, characters) in dotted.chunks(FONT_SIZE).enumerate() {
            fonts.push((dotted_font(number), self.dotted_font(characters)));
        }
        fonts
    }

    /// A Type 3 font in thousandths of an em, which text extractors take for granted.
    fn dotted_font(&mut self, characters: &[(char, Glyph)]) -> Ref {
        let system = SystemInfo {
            registry: Str(b"Adobe"),
            ordering: Str(b"UCS"),
            supplement: 0,
        };
        let mut unicode = UnicodeCmap::<u8>::new(Name(b"Dots"), system);
        let mut procedures = Vec::new();
        for (code, &(character, glyph)) in (0..=u8::MAX).zip(characters) {
            unicode.pair(code, character);
            procedures.push((
                format!("u{:04X}", u32::from(character)),
                self.stream(&outline(glyph)),
            ));
        }
        let (unicode, id) = (self.stream(&unicode.finish()), self.next.bump());
        let named = || {
            procedures
                .iter()
                .map(|(name, procedure)| (Name(name.as_bytes()), *procedure))
        };
        let mut font = self.pdf.type3_font(id);
        font.bbox(BOUNDS)
            .matrix([0.001, 0.0, 0.0, 0.001, 0.0, 0.0])
            .to_unicode(unicode);
        font.first_char(0)
            .last_char((characters.len() - 1) as u8)
            .widths(characters.iter().map(|_| BOUNDS.x2));
        font.encoding_custom()
            .differences()
            .consecutive(0, named().map(|(name, _)| name));
        font.char_procs().pairs(named());
        id
    }

    fn outline(&mut self, bookmarks: &[Bookmark], pages: &[Ref]) -> Ref {
        let root = self.next.bump();
        let ids: Vec<Ref> = bookmarks.iter().map(|_| self.next.bump()).collect();
        for (index, bookmark) in bookmarks.iter().enumerate() {
            let mut item = self.pdf.outline_item(ids[index]);
            item.title(TextStr(&bookmark.title)).parent(root);
            if let Some(&previous) = ids[..index].last() {
                item.prev(previous);
            }
            if let Some(&next) = ids.get(index + 1) {
                item.next(next);
            }
            item.dest()
                .page(pages[bookmark.page])
                .xyz(0.0, PAGE_HEIGHT - bookmark.top, None);
        }
        let mut outline = self.pdf.outline(root);
        if let (Some(&first), Some(&last)) = (ids.first(), ids.last()) {
            outline.first(first).last(last).count(ids.len() as i32);
        }
        outline.finish();
        root
    }
}

const UNIT: f32 = 1000.0 * DOT;
/// The box of a dotted character, whose eighth row hangs below the baseline.
const BOUNDS: Rect = Rect {
    x1: 0.0,
    y1: -UNIT,
    x2: DOTTED_ADVANCE * UNIT,
    y2: 7.0 * UNIT,
};

fn outline(glyph: Glyph) -> Vec<u8> {
    let mut content = Content::new();
    content.start_shape_glyph(BOUNDS.x2, BOUNDS.x1, BOUNDS.y1, BOUNDS.x2, BOUNDS.y2);
    for y in 0..Glyph::HEIGHT {
        for x in (0..Glyph::WIDTH).filter(|&x| glyph.dot(x, y)) {
            content.rect(
                (f32::from(x) + 0.5) * UNIT,
                (6.0 - f32::from(y)) * UNIT,
                UNIT,
                UNIT,
            );
        }
    }
    content.fill_nonzero();
    content.finish().to_vec()
}
