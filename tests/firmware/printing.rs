//! Text at run time. Each expected screen is a message of the project that spells it out.

use unicode_normalization::UnicodeNormalization;

use crate::call::Call;
use crate::fixture::{Fixture, MANIFESTS};
use crate::glass::{Glass, expect};
use crate::runner::{Runner, UNO, play};

in_rust_and_c!(
    fields_and_printing_work_on_every_panel,
    slots_are_reused_only_when_nothing_needs_them,
    a_kana_is_never_cut_from_its_mark,
    characters_beyond_16_bits_are_told_from_those_within,
    an_own_glyph_is_upright_on_any_mounting_and_outlives_the_messages,
    fields_fill_lines_that_are_tall_or_lie_across_pages,
    on_a_rom_of_known_dots_a_field_keeps_its_own_glyphs_and_other_text_takes_look_alikes,
    a_mask_without_ascii_has_its_own_codes_and_mark,
);

fn fields_and_printing_work_on_every_panel(runners: &[Runner]) {
    let messages = "id,en\nform,ż{t:3}\nfull,ż-12\nshort,ż7\nnone,ż\nodd,ż?1\nword,Жółć\nover,Ж12ć\ntwice,{u:1}{u:1}\nboth,77\n";
    for manifest in MANIFESTS {
        // Proportional digits of one width fill a field of three exactly.
        let full = if manifest.contains("proportional") {
            ("222", "")
        } else {
            ("-12", "full")
        };
        let over = if manifest.contains("proportional") {
            ""
        } else {
            "over"
        };
        let steps = [
            (Call::fill(0, "1"), -1, ""),
            (Call::Show(0, 0), 0, "form"),
            (Call::fill(0, full.0), 0, full.1),
            (Call::fill(0, "7"), 0, "short"),
            (Call::fill(1, "1"), -1, "short"),
            (Call::fill(0, &format!("{}34", full.0)), 2, full.1),
            (Call::fill(0, "\u{4E9C}1"), 1, "odd"),
            // Its low 16 bits are those of ż.
            (Call::fill(0, "\u{1017C}1"), 1, "odd"),
            (Call::fill(0, ""), 0, "none"),
            (Call::Clear, 0, ""),
            (Call::fill(0, "1"), -1, ""),
            (Call::print(0, 0, "Жółć"), 0, "word"),
            (Call::print(0, 1, "12"), 0, over),
            (Call::print(9, 0, "ab\ncd"), 4, over),
            (Call::print(0, 256, "ab"), 2, over),
            (Call::print(u16::MAX, u16::MAX, "a\nb"), 2, over),
            (Call::Show(7, 0), 0, "twice"),
            (Call::fill(1, "7"), 0, "both"),
            (Call::Init, 0, ""),
            (Call::Show(5, 0), 0, "word"),
        ];
        expect(&Fixture::new(manifest, messages), runners, &steps);
    }
}

fn slots_are_reused_only_when_nothing_needs_them(runners: &[Runner]) {
    let messages = "id,en\nform,{t:1}\nfive,ąćęłn\nfour,xąćęł\nnext,ńóśźx\nlocked,żąćęl\n";
    let fixture = Fixture::new(
        "chip = 'SED1200'\ncharacters = 'ń'\n[fields]\nt = 'ż'",
        messages,
    );
    let steps = [
        (Call::print(0, 0, "ąćęłń"), 1, "five"),
        (Call::print(0, 0, "xąćęł"), 0, "four"),
        (Call::print(0, 0, "ńóśźx"), 0, "next"),
        (Call::Show(0, 0), 0, "form"),
        (Call::print(0, 1, "ąćęł"), 1, ""),
        (Call::fill(0, "ż"), 0, "locked"),
    ];
    expect(&fixture, runners, &steps);
}

fn a_kana_is_never_cut_from_its_mark(runners: &[Runner]) {
    let fixture = Fixture::new(
        "chip = 'SED1200F0A'",
        "id,en\nfits,12345678ガ\ncut,123456789\nlines,1\\nｶﾞカ\nf,{f:1}\n",
    );
    let mut steps = Vec::new();
    for kana in ["ガ", "ｶﾞ", "カ\u{3099}"] {
        steps.extend([
            (Call::Clear, 0, ""),
            (
                Call::print(0, 0, &format!("123456789{kana}")),
                kana.nfc().count() as i16,
                "cut",
            ),
            (Call::print(0, 8, kana), 0, "fits"),
        ]);
    }
    steps.extend([
        (Call::Clear, 0, ""),
        (Call::print(0, 0, "1\nガカ"), 0, "lines"),
    ]);
    expect(&fixture, runners, &steps);
}

fn characters_beyond_16_bits_are_told_from_those_within(runners: &[Runner]) {
    let font = "u+1F514:\n    ..@..\n    .@@@.\n    .@@@.\n    .@@@.\n    @@@@@\n    .....\n    ..@..\n    .....\n";
    let messages = "id,en\nbell,a\u{1F514}ż\nodd,a??\n";
    let fixture = Fixture::with_files(
        "chip = 'HD44780'\nfonts = ['bell.yaff', 'builtin']",
        &[("messages.csv", messages), ("bell.yaff", font)],
    );
    let steps = [
        (Call::print(0, 0, "a\u{1F514}ż"), 0, "bell"),
        (Call::print(0, 0, "a\u{F514}\u{1017C}"), 2, "odd"),
    ];
    expect(&fixture, runners, &steps);
}

#[test]
#[ignore = "needs gcc, avr-gcc and libsimavr"]
fn broken_utf8_and_wild_arguments_are_safe_in_c() {
    let fixture = Fixture::new("chip = 'HD44780'", "id,en\none,a?b\ntwo,a??b\nend,a?\n");
    let print = |bytes: &[u8], lost, id| {
        [
            (Call::Clear, 0, ""),
            (Call::Print(0, 0, bytes.to_vec()), lost, id),
        ]
    };
    let mut steps = [
        print(b"a\x80b", 1, "one"),
        print(b"a\xE2\x82b", 1, "one"),
        print(b"a\xC1\x81b", 2, "two"),
        print(b"a\xE0\x81\x81b", 1, "one"),
        print(b"a\xF0\x80\x81\x81b", 1, "one"),
        print(b"a\xED\xA0\x80b", 1, "one"),
        print(b"a\xF4\xBF\xBF\xBFb", 1, "one"),
        print(b"a\xFF\x01b", 2, "two"),
        print(b"a\xF0\x9F", 1, "end"),
    ]
    .concat();
    let wild = [
        Call::Show(3, 0),
        Call::Show(0, 1),
        Call::Show(256, 0),
        Call::Show(u16::MAX, u16::MAX),
        Call::fill(0, "1"),
    ];
    steps.extend(wild.map(|call| (call, -1, "end")));
    steps.push((Call::print(0, 0, ""), 0, "end"));
    expect(&fixture, &[Runner::Host, UNO], &steps);
}

fn an_own_glyph_is_upright_on_any_mounting_and_outlives_the_messages(runners: &[Runner]) {
    let f = [0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10, 0x00];
    for manifest in [
        MANIFESTS[0],
        MANIFESTS[4],
        MANIFESTS[5],
        MANIFESTS[6],
        MANIFESTS[7],
    ] {
        let fixture = Fixture::new(
            &format!("reserve_cgram = 1\n{manifest}"),
            "id,en\na,żół\nb,ąćę\n",
        );
        let calls = [
            Call::Define(1, f),
            Call::Define(2, f),
            Call::Define(0, f),
            Call::Show(0, 0),
            Call::print(0, 3, "ąćę"),
            Call::print(1, 2, "\u{1}"),
        ];
        for &runner in runners {
            let (outcomes, mut glass) = (play(&fixture, runner, &calls), Glass::new(&fixture));
            outcomes
                .iter()
                .for_each(|outcome| drop(glass.after(outcome)));
            assert_eq!(
                [1, 2, 3, 6].map(|call| outcomes[call].result),
                [0, -1, -1, 0]
            );
            assert_eq!(
                glass.screen().cell_dots(1, 2).rows(),
                f,
                "{runner:?} on {manifest}"
            );
        }
    }
}

fn fields_fill_lines_that_are_tall_or_lie_across_pages(runners: &[Runner]) {
    let messages = "id,en\nform,F\\n{height:double}F{t:2}F\nfull,F\\n{height:double}F27F\n";
    let steps = [
        (Call::Show(0, 0), 0, "form"),
        (Call::fill(0, "77"), 0, ""),
        (Call::fill(0, "27"), 0, "full"),
    ];
    for manifest in [MANIFESTS[5], MANIFESTS[6], MANIFESTS[9]] {
        expect(&Fixture::new(manifest, messages), runners, &steps);
    }
    let glyph = |character: char| {
        let rows: String = (0..10)
            .map(|row| format!("{:02X}\n", ((character as u32 * (row + 3)) % 16 + 16) * 8))
            .collect();
        format!(
            "STARTCHAR c\nENCODING {}\nDWIDTH 7 0\nBBX 5 10 0 -1\nBITMAP\n{rows}ENDCHAR\n",
            character as u32
        )
    };
    let glyphs: String = "F27".chars().map(glyph).collect();
    let font = format!(
        "STARTFONT 2.1\nFONTBOUNDINGBOX 5 10 0 -1\nCHARS 3\n{}ENDFONT\n",
        glyphs.replacen("DWIDTH 7", "DWIDTH 6", 1)
    );
    let manifest = "chip = 'SED1520'\nlayout = 'proportional'\nfonts = ['tall.bdf', 'builtin']\n[fields]\nt = '27'";
    let fixture = Fixture::with_files(manifest, &[("messages.csv", messages), ("tall.bdf", &font)]);
    assert!(fixture.read("lcd.h").contains("#define LCD_LINES 3"));
    expect(&fixture, runners, &steps);
}

fn on_a_rom_of_known_dots_a_field_keeps_its_own_glyphs_and_other_text_takes_look_alikes(
    runners: &[Runner],
) {
    let manifest =
        "chip = 'SED1200F0A'\ntable = 'frozen.toml'\ncharacters = 'АВСМЖДЯ'\n[fields]\nunit = '…'";
    let fixture = Fixture::with_files(
        manifest,
        &[
            (
                "messages.csv",
                "id,en\nform,1{unit:1}\nfull,1…\nword,ABCMЖДЯ\n",
            ),
            ("frozen.toml", include_str!("../../tables/sed1200-jis.toml")),
        ],
    );
    let steps = [
        (Call::Show(0, 0), 0, "form"),
        (Call::fill(0, "…"), 0, "full"),
        (Call::Clear, 0, ""),
        (Call::print(0, 0, "АВСМЖДЯ"), 0, "word"),
    ];
    expect(&fixture, runners, &steps);
}

fn a_mask_without_ascii_has_its_own_codes_and_mark(runners: &[Runner]) {
    let manifest = "chip = 'SED1232'\n[mask]\nname = 'T'\nkeep_ascii = false";
    let fixture = Fixture::new(manifest, "id,en\nform,F {f:2}\nfull,F 1\nalone,F\n");
    let steps = [
        (Call::print(0, 0, "F"), 0, "alone"),
        (Call::Show(0, 0), 0, "form"),
        (Call::fill(0, "\u{4E9C}"), 1, ""),
        (Call::fill(0, "1"), 0, "full"),
    ];
    expect(&fixture, runners, &steps);
}
