//! The members of the structs that the caller of the C code keeps.

use crate::chip::Canvas;
use crate::codegen::firmware::table::bytes_for;
use crate::codegen::firmware::{Firmware, dots};

/// A declaration, with its size on an AVR, which has no padding.
pub(super) struct Member {
    declaration: String,
    bytes: usize,
}

/// The unsigned type with room for so many bytes.
pub(super) fn unsigned(bytes: usize) -> String {
    format!("uint{}_t", 8 * bytes.next_power_of_two())
}

fn numbers(bytes: usize, names: &[&str]) -> Member {
    Member {
        declaration: format!("{} {};", unsigned(bytes), names.join(", ")),
        bytes: bytes * names.len(),
    }
}

fn pointer(declaration: String) -> Member {
    Member {
        declaration: declaration + ";",
        bytes: 2,
    }
}

fn array(kind: &str, bytes: usize, name: &str, length: usize) -> Option<Member> {
    (length > 0).then(|| Member {
        declaration: format!("{kind} {name}[{length}];"),
        bytes: bytes * length,
    })
}

fn size(members: &[Member]) -> usize {
    members.iter().map(|member| member.bytes).sum()
}

pub(super) fn declarations(members: &[Member]) -> String {
    members
        .iter()
        .map(|member| format!("    {}\n", member.declaration))
        .collect()
}

impl Firmware<'_> {
    /// The size of `lcd_state` on an AVR.
    #[cfg(feature = "std")]
    pub(in crate::codegen::firmware) fn c_state_bytes(&self) -> usize {
        size(&self.c_state())
    }

    pub(super) fn c_box(&self) -> Vec<Member> {
        let mut members = vec![numbers(1, &["line", "left", "width"])];
        members.extend(
            self.tables
                .template
                .is_on("dots")
                .then(|| numbers(1, &["is_tall"])),
        );
        members.push(numbers(bytes_for(self.tables.get("FORMATS")), &["format"]));
        members
    }

    /// Single values come first, since an AVR reaches only the first 64 bytes of a struct in one instruction.
    pub(super) fn c_state(&self) -> Vec<Member> {
        let (tables, is_on) = (&self.tables, |switch| self.tables.template.is_on(switch));
        let (fields, cells) = (
            tables.get("MOST_FIELDS"),
            self.compiled.panel.cells().count(),
        );
        let prefix = self.compiled.prefix;
        let mut members = vec![numbers(1, &["batches", "power"])];
        members.extend(is_on("fields").then(|| numbers(bytes_for(fields), &["field_count"])));
        members.extend(is_on("contrast").then(|| numbers(1, &["contrast"])));
        members.extend(is_on("modes").then(|| numbers(1, &["mode", "shown_mode"])));
        if is_on("cells") {
            members.push(numbers(1, &["next_cell", "cursor", "cursor_cell"]));
            members.push(pointer(format!(
                "void (*after_sending)(struct {prefix}_state *)"
            )));
            members.extend(is_on("selections").then(|| pointer("const uint8_t *inks".into())));
            members.extend(is_on("page_glyphs").then(|| pointer("const uint8_t *glyphs".into())));
            members.extend(array("uint8_t", 1, "values", 1 + tables.get("ROWS")));
            members.extend(array("uint16_t", 2, "slots", tables.get("SLOTS")));
            members.extend(array("uint8_t", 1, "shown", cells));
            let (kind, length) = (format!("{prefix}_cell"), cells + tables.get("SPARE_CELLS"));
            members.extend(array(&kind, self.cell_bytes(), "wanted", length));
        } else {
            members.push(numbers(
                1,
                &["changed_pages", "changed_left", "changed_right"],
            ));
            let page = format!("dots[{}]", dots::PAGES);
            members.extend(array(
                "uint8_t",
                dots::PAGES.into(),
                &page,
                Canvas::WIDTH.into(),
            ));
        }
        members.extend(array(
            &format!("{prefix}_box"),
            size(&self.c_box()),
            "fields",
            fields,
        ));
        members.extend(array(
            "uint8_t",
            1,
            "own_glyphs",
            usize::from(self.compiled.reserved_slots) * tables.get("ROWS"),
        ));
        members.extend(array("uint8_t", 1, "symbols", self.controls.symbol_bytes));
        members.extend(array(
            "uint8_t",
            1,
            "static_icons",
            self.controls.static_icon_bytes,
        ));
        members
    }
}
