//! `lcd.h` and `lcd.c`.

mod state;

use super::controls::Choices;
use super::lists::Notation;
use super::names::{Case, Named, identifier};
use super::table::{AVR_OBJECT_BYTES, Table, bytes_for, elements};
use super::{Firmware, comment, quoted, wiring};
use crate::messages::Operator;
use state::{declarations, unsigned};

/// The flash that `pgm_read_byte` reaches.
const AVR_NEAR_BYTES: usize = 0xFFFF;
/// The largest power of two that an AVR's array can hold.
const BANK_BYTES: usize = 0x4000;

impl Firmware<'_> {
    /// The text of `lcd.h`.
    pub fn c_header(&self) -> String {
        let compiled = self.compiled;
        let messages = self.c_names("MSG", compiled.ids, Named::Messages);
        let texts = (compiled.ids.iter().enumerate())
            .map(|(message, id)| format!("{id}: {}", quoted(&compiled.screen(0, message).text)));
        let list = |kind, names: &[String]| {
            enumerators(
                &self.c_names(kind, names, Named::Others),
                names.iter().map(|name| quoted(name)),
            )
        };
        let languages = self.c_names("LANG", compiled.languages, Named::Others);
        let usage = (messages.first().zip(languages.first())).map(|(message, language)| {
            format!(
                "//     {}_show(&lcd, {message}, {language});\n",
                compiled.prefix
            )
        });
        let mut template = self.template("//");
        let must_pause = template.is_on("pauses") && !template.is_on("optional_pauses");
        let sample = wiring::sample(
            compiled.panel,
            compiled.interface,
            &self.upper_prefix(),
            must_pause,
        );
        let is_plain = !must_pause && !template.is_on("pair");
        template
            .value("usage", usage.unwrap_or_default())
            .value("sample", comment("//        ", &sample.join("\n")))
            .value("messages", enumerators(&messages, texts))
            .value("languages", list("LANG", compiled.languages))
            .value("fields", list("FIELD", compiled.field_names))
            .value("menus", list("MENU", &self.menu_names()))
            .value("icons", self.c_icons())
            .value("glyph_names", self.c_glyph_names())
            .value(
                "powers",
                self.c_choices("power_state", "POWER", &self.controls.powers),
            )
            .value(
                "cursors",
                self.c_choices("cursor_style", "CURSOR", &self.controls.cursors),
            )
            .value(
                "lamps",
                self.c_choices("lamp", "LAMP", &self.controls.lamps),
            )
            .value("table_bytes", self.table_bytes())
            .value("text_bytes", self.longest_text() + 1)
            .value("cell", unsigned(self.cell_bytes()))
            .value("box", declarations(&self.c_box()))
            .value("state", declarations(&self.c_state()))
            .switch("plain", is_plain)
            .fill(&self.prefixed(include_str!("lcd.h")))
    }

    /// The text of `lcd.c`.
    pub fn c_source(&self) -> String {
        let (tables, upper) = (&self.tables, self.upper_prefix());
        let constants = tables
            .constants
            .iter()
            .map(|(name, value)| format!("#define {upper}{name} {value}\n"));
        let rules = (self.plural_rules.iter().enumerate())
            .map(|(number, rule)| format!("    case {number}: return {};\n", C::expression(rule)));
        let near = || {
            tables
                .iter()
                .filter(|table| !is_banked(table))
                .map(Table::len)
        };
        let medium = match self.compiled.rom() {
            Some(_) => concat!(include_str!("cells.c"), include_str!("slots.c")),
            None => include_str!("dots.c"),
        };
        let parts = [
            include_str!("tables.c"),
            include_str!("reader.c"),
            medium,
            include_str!("messages.c"),
            include_str!("sources.c"),
            include_str!("text.c"),
            include_str!("fields.c"),
            include_str!("controls.c"),
        ];
        self.template("//")
            .value("constants", constants.collect::<String>())
            .value(
                "tables",
                tables
                    .iter()
                    .map(|table| self.c_table(table))
                    .collect::<String>(),
            )
            .value("rules", rules.collect::<String>())
            .value("offset", unsigned(tables.get("OFFSET_BYTES")))
            .value("atom", unsigned(tables.get("ATOM_BYTES")))
            .value(
                "phrase",
                unsigned(1 + usize::from(tables.template.is_on("huffman"))),
            )
            .value("format", unsigned(bytes_for(tables.get("FORMATS"))))
            .value(
                "field_count",
                unsigned(bytes_for(tables.get("MOST_FIELDS"))),
            )
            .value("column", unsigned(tables.get("LINE_PITCH").div_ceil(8)))
            .switch("banks", tables.iter().any(is_banked))
            .switch(
                "beyond_avr",
                near().any(|bytes| bytes > AVR_OBJECT_BYTES)
                    || near().sum::<usize>() > AVR_NEAR_BYTES,
            )
            .fill(&self.prefixed(&parts.concat()))
    }

    /// An array, or banks of one, and for an unbounded table the function that reads it.
    fn c_table(&self, table: &Table) -> String {
        let (prefix, upper) = (self.compiled.prefix, self.upper_prefix());
        let (name, mut text) = (
            format!("{prefix}_{}", table.name),
            comment("//", table.about),
        );
        let mut body = format!("    return {upper}BYTE({name} + at);\n");
        if is_banked(table) {
            body = format!(
                "    uint16_t place = (uint16_t)(at % {BANK_BYTES});\n    switch ((uint16_t)((uint16_t)(at >> 8) / {})) {{\n",
                BANK_BYTES >> 8
            );
            for (number, bank) in Vec::from_iter(table.bytes()).chunks(BANK_BYTES).enumerate() {
                // Code may follow a bank, and must start at an even address.
                let (name, length) = (format!("{name}_{number}"), bank.len().next_multiple_of(2));
                text += &format!(
                    "static const uint8_t {name}[{length}] {upper}BANK_FLASH({name}) = {{\n{}}};\n",
                    elements(bank)
                );
                body += &format!("    case {number}: return {upper}BANK_BYTE({name}, place);\n");
            }
            body += "    default: return 0;\n    }\n";
        } else {
            text += &format!(
                "static const uint8_t {name}[] {upper}FLASH = {{\n{}}};\n",
                table.elements()
            );
        }
        if table.is_unbounded {
            text += &format!("\nstatic uint8_t {name}_at({prefix}_offset at)\n{{\n{body}}}\n");
        }
        text + "\n"
    }

    fn upper_prefix(&self) -> String {
        format!("{}_", self.compiled.prefix.to_ascii_uppercase())
    }

    fn prefixed(&self, template: &str) -> String {
        let upper = self.upper_prefix();
        let pieces: Vec<String> = template
            .split("lcd_")
            .map(|piece| piece.replace("LCD_", &upper))
            .collect();
        pieces.join(&format!("{}_", self.compiled.prefix))
    }

    fn c_names<S: AsRef<str>>(&self, kind: &str, names: &[S], named: Named) -> Vec<String> {
        let prefix = self.upper_prefix();
        let identifiers = self.identifiers(names, Case::Upper, named);
        identifiers
            .iter()
            .map(|name| format!("{prefix}{kind}_{name}"))
            .collect()
    }

    fn c_choices(&self, tag: &str, kind: &str, choices: &Choices) -> String {
        let name = |choice: &(&str, &str)| {
            format!(
                "{}{kind}_{}",
                self.upper_prefix(),
                identifier(choice.0, Case::Upper)
            )
        };
        let names: Vec<String> = choices.iter().map(name).collect();
        let members = enumerators(&names, choices.iter().map(|choice| choice.1.to_owned()));
        format!("enum {}_{tag} {{\n{members}}};", self.compiled.prefix)
    }

    fn c_glyph_names(&self) -> String {
        let names = self.c_names("GLYPH", self.compiled.reserved_names, Named::Others);
        names
            .iter()
            .zip(1..)
            .map(|(name, number)| format!("#define {name} {number}\n"))
            .collect()
    }

    /// In octal, since an escape of three digits cannot eat the letter after it.
    fn c_icons(&self) -> String {
        let (names, characters) = self.icons();
        let define = |(name, character): (String, char)| {
            let escaped: String = character
                .to_string()
                .bytes()
                .map(|byte| format!("\\{byte:03o}"))
                .collect();
            format!("#define {name} \"{escaped}\"\n")
        };
        self.c_names("ICON", &names, Named::Others)
            .into_iter()
            .zip(characters)
            .map(define)
            .collect()
    }
}

fn is_banked(table: &Table) -> bool {
    table.is_unbounded && table.len() > AVR_OBJECT_BYTES
}

fn enumerators(names: &[String], remarks: impl Iterator<Item = String>) -> String {
    let line = |(name, remark): (&String, String)| {
        format!("    {name}, {}", comment("//", &remark.replace('\n', " ")))
    };
    names.iter().zip(remarks).map(line).collect()
}

struct C;

impl Notation for C {
    fn number(value: u32) -> String {
        format!("{value}ul")
    }

    fn binary(operator: Operator, left: &str, right: &str) -> String {
        match operator {
            Operator::And | Operator::Or => format!(
                "(unsigned long)({left} != 0 {} {right} != 0)",
                operator.symbol()
            ),
            _ => format!("(unsigned long)({left} {} {right})", operator.symbol()),
        }
    }

    fn choice(condition: &str, then: &str, otherwise: &str) -> String {
        format!("({condition} != 0 ? {then} : {otherwise})")
    }
}
