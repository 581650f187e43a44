//! Labels, menus, pages, numbers, plurals and batches.

use crate::call::{CENTRE, Call, LEFT, RIGHT};
use crate::fixture::Fixture;
use crate::glass::{Glass, expect, expect_answers, expect_text};
use crate::runner::{Runner, UNO, play};

in_rust_and_c!(
    labels_are_padded_aligned_and_cut,
    a_menu_shows_any_run_of_its_items,
    a_long_text_comes_in_pages,
    texts_come_back_as_they_were_written,
    a_count_chooses_the_plural_form,
    numbers_are_written_as_printf_writes_them,
    a_field_takes_each_languages_letters_and_labels,
    a_text_slides_through_its_box,
    a_bar_is_exact_to_the_dot,
    printing_reaches_an_option_rom,
    a_page_keeps_its_glyphs_when_printing_follows,
    a_call_frees_the_slots_of_what_it_overwrites,
    a_batch_chooses_glyphs_for_the_finished_screen,
    a_text_can_be_measured_and_padded,
    decomposed_letters_are_joined,
    a_message_names_a_reserved_glyph,
);

const PRINTER: &str = "version = 2\nchip = 'HD44780'\nsize = '20x4'\n";

fn printer(keys: &str, messages: &str) -> Fixture {
    Fixture::new(&format!("{PRINTER}{keys}"), messages)
}

fn labels_are_padded_aligned_and_cut(runners: &[Runner]) {
    let fixture = printer(
        "characters = 'żóć'",
        "id,width,en,pl\non,8,On,Włącz\nmid,8,{align:center}ab,x\nfan,12,Fan {n:3}%,{n:3}% dmuch\n",
    );
    let steps = [
        (Call::print(0, 0, "0123456789"), 0, "0123456789"),
        (Call::Label((0, 1, 7), (0, 1)), 0, "0Włącz  89"),
        (
            Call::LabelAligned((0, 1, 7), RIGHT, (0, 0)),
            0,
            "0     On89",
        ),
        (Call::Label((0, 0, 6), (1, 0)), 0, "  ab  On89"),
        (
            Call::LabelAligned((0, 0, 3), CENTRE, (0, 1)),
            2,
            "Włąb  On89",
        ),
        (Call::Label((0, 17, 99), (0, 1)), 2, "Włąb  On89       Włą"),
        (Call::Clear, 0, ""),
        (Call::Label((1, 2, 10), (2, 1)), 0, "\n     % dmuch"),
        (Call::FillNumber(0, 75, 0), 0, "\n   75% dmuch"),
        (Call::Label((1, 2, 10), (0, 0)), 0, "\n  On"),
        (Call::FillNumber(0, 75, 0), -1, "\n  On"),
        (Call::Label((4, 0, 5), (0, 0)), -1, "\n  On"),
        (Call::Label((0, 20, 5), (0, 0)), -1, "\n  On"),
        (Call::LabelAligned((0, 0, 5), 3, (0, 0)), -1, "\n  On"),
        (Call::PrintConstant(0, 0), 0, "Zażółć\n  On"),
    ];
    expect_text(&fixture, runners, &steps);
}

fn a_menu_shows_any_run_of_its_items(runners: &[Runner]) {
    let menus = "[menus]\nshort = ['e']\nmain = { items = ['a', 'b', 'c', 'd', 'e'], indent = 1 }";
    let fixture = printer(
        menus,
        "id,width,en,pl\na,9,A,żar\nb,9,B,łąka\nc,9,C,ćma\nd,9,D,ból\ne,9,E,gęś\n",
    );
    let header = fixture.read("lcd.h");
    let main = u16::from(header.find("LCD_MENU_MAIN") > header.find("LCD_MENU_SHORT"));
    let steps = [
        (Call::Menu(main, 0, 0), 0, " A\n B\n C\n D"),
        (Call::Menu(main, 1, 1), 0, " łąka\n ćma\n ból\n gęś"),
        (Call::print(2, 0, ">"), 0, " łąka\n ćma\n>ból\n gęś"),
        (Call::Menu(1 - main, 0, 0), 0, "E"),
        (Call::Menu(main, 4, 0), 0, " E"),
        (Call::Menu(main, 5, 0), -1, " E"),
        (Call::Menu(2, 0, 0), -1, " E"),
        (Call::Menu(main, 0, 2), -1, " E"),
        (Call::MenuLength(main), 5, " E"),
        (Call::MenuItem(main, 3), 3, " E"),
        (Call::MenuItem(1 - main, 1), 5, " E"),
    ];
    expect_text(&fixture, runners, &steps);
}

const HELP: &str = "Shut the tap, let the drum come to rest, lift the bottom flap and wash the strainer under warm running water.";

fn a_long_text_comes_in_pages(runners: &[Runner]) {
    let fixture = printer("", &format!("id,lines,en\nhelp,8,\"{HELP}\"\n"));
    let (first, second) = (
        "Shut the tap, let\nthe drum come to\nrest, lift the\nbottom flap and wash",
        "the strainer under\nwarm running water.",
    );
    let steps = [
        (Call::Pages((0, 0)), 2, ""),
        (Call::Pages((1, 0)), 0, ""),
        (Call::Show(0, 0), 0, first),
        (Call::ShowPage((0, 0), 1), 0, second),
        (Call::ShowPage((0, 0), 2), -1, second),
        (Call::ShowPage((0, 0), 0), 0, first),
        (Call::MeasureLabel((0, 0)), HELP.len() as i16, first),
    ];
    expect_text(&fixture, runners, &steps);
}

fn texts_come_back_as_they_were_written(runners: &[Runner]) {
    let texts = [
        HELP,
        "Wait… ガス {n:2}°C",
        "Rechtsschutz\u{AD}versicherung",
        "שלום 12",
        "a\n\nb  c ",
        "Жди",
    ];
    let rows: String = (texts.iter().zip(0..))
        .map(|(text, id)| format!("m{id},8,\"{}\"\n", text.replace('\n', "\\n")))
        .collect();
    for keys in [
        "chip = 'HD44780'\nsize = '20x4'\npage_marker = '>'",
        "chip = 'SED1520'\nlayout = 'proportional'",
    ] {
        let fixture = Fixture::new(
            &format!("version = 2\n{keys}"),
            &format!("id,lines,en\n{rows}"),
        );
        let calls = Vec::from_iter(
            (0..)
                .take(texts.len())
                .map(|message| Call::WholeText((message, 0))),
        );
        for &runner in runners {
            for (outcome, text) in play(&fixture, runner, &calls)[1..].iter().zip(texts) {
                assert_eq!(
                    (outcome.text.as_str(), outcome.result),
                    (text, text.len() as i16),
                    "{runner:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs gcc, avr-gcc and libsimavr"]
fn a_short_buffer_takes_whole_characters_and_learns_the_length() {
    let fixture = printer("", "id,en\na,aż…b\n");
    let calls = Vec::from_iter((0..=8).map(|size| Call::TextInto((0, 0), size)));
    for runner in [Runner::Host, UNO] {
        let outcomes = &play(&fixture, runner, &calls)[1..];
        assert!(outcomes.iter().all(|outcome| outcome.result == 7));
        let texts = Vec::from_iter(outcomes.iter().map(|outcome| outcome.text.as_str()));
        assert_eq!(texts, ["", "", "a", "a", "aż", "aż", "aż", "aż…", "aż…b"]);
    }
}

fn a_count_chooses_the_plural_form(runners: &[Runner]) {
    let entry = "msgid \"day\"\nmsgid_plural \"days\"\n";
    let template = format!("{entry}msgstr[0] \"\"\nmsgstr[1] \"\"\n");
    let rule =
        "nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;";
    let forms = "msgstr[0] \"doba\"\nmsgstr[1] \"doby\"\nmsgstr[2] \"dób\"\n";
    let polish =
        format!("msgid \"\"\nmsgstr \"Language: pl\\nPlural-Forms: {rule}\\n\"\n\n{entry}{forms}");
    let keys = format!("{PRINTER}messages = ['m.pot', 'pl.po']");
    let fixture = Fixture::with_files(&keys, &[("m.pot", &template), ("pl.po", &polish)]);
    let english = [(0, "days"), (1, "day"), (2, "days"), (21, "days")].map(|case| (0, case));
    let polish = [
        (0, "dób"),
        (1, "doba"),
        (4, "doby"),
        (12, "dób"),
        (22, "doby"),
        (65_537, "dób"),
        (4_000_000_003, "doby"),
    ];
    let cases = [&english[..], &polish.map(|case| (1, case))].concat();
    for &runner in runners {
        let asked = Vec::from_iter(
            cases
                .iter()
                .map(|&(language, (count, _))| Call::Plural((0, language), count)),
        );
        let forms = play(&fixture, runner, &asked)
            .into_iter()
            .skip(1)
            .map(|outcome| outcome.result as u16);
        let steps = forms
            .zip(&cases)
            .map(|(form, &(language, (_, word)))| (Call::Show(form, language), 0, word));
        expect_text(&fixture, &[runner], &Vec::from_iter(steps));
    }
}

fn numbers_are_written_as_printf_writes_them(runners: &[Runner]) {
    let cases = [
        ("%4d", -12, 0, 0, " -12"),
        ("%-4d", 7, 0, 0, "7   "),
        ("%04d", -7, 0, 0, "-007"),
        ("%+4d", 0, 0, 0, "  +0"),
        ("%5.3d", 42, 0, 0, "  042"),
        ("%4x", 0xBEE, 0, 0, " bee"),
        ("%04X", 0xAB, 0, 0, "00AB"),
        ("%3o", 9, 0, 0, " 11"),
        ("%6.1f", 2156, 2, 0, "  21.6"),
        ("%6.2f", -3, 0, 0, " -3.00"),
        ("%4.0f", 995, 1, 0, " 100"),
        ("%5d", -5, 2, 0, "-0.05"),
        ("%11d", i32::MIN, 0, 0, "-2147483648"),
        ("%3d", 1234, 0, 4, "???"),
    ];
    let rows: String = (cases.iter().zip(0..))
        .map(|(case, id)| format!("m{id},[{}]\n", case.0))
        .collect();
    let fixture = printer(
        "messages = [{ file = 'messages.csv', placeholders = 'printf' }]",
        &format!("id,en\n{rows}"),
    );
    for &runner in runners {
        let pair = |(case, id): (&(_, i32, u16, _, _), u16)| {
            [Call::Show(id, 0), Call::FillNumber(0, case.1, case.2)]
        };
        let (outcomes, mut glass) = (
            play(
                &fixture,
                runner,
                &Vec::from_iter(cases.iter().zip(0..).flat_map(pair)),
            ),
            Glass::new(&fixture),
        );
        glass.after(&outcomes[0]);
        for (case, outcomes) in cases.iter().zip(outcomes[1..].chunks(2)) {
            outcomes
                .iter()
                .for_each(|outcome| drop(glass.after(outcome)));
            assert_eq!(
                (outcomes[1].result, glass.text()),
                (case.3, format!("[{}]", case.4)),
                "{runner:?} {case:?}"
            );
        }
    }
}

fn a_field_takes_each_languages_letters_and_labels(runners: &[Runner]) {
    let fields = "[fields]\nrow = { pl = 'ąćęłńśźż', cs = 'čěňřšůž' }\nmode = { labels = ['eco'] }";
    let fixture = printer(
        fields,
        "id,pl,cs\nlist,>{row:8},>{row:8}\nstate,={mode:6}.,={mode:6}.\neco,Oszcz,Šetři\n",
    );
    let steps = [
        (Call::Show(0, 0), 0, ">"),
        (Call::fill(0, "ąćęłńśźż"), 0, ">ąćęłńśźż"),
        (Call::Show(0, 1), 0, ">"),
        (Call::fill(0, "čěňřšůž"), 0, ">čěňřšůž"),
        (Call::Show(1, 1), 0, "=      ."),
        (Call::FillLabel(1, (2, 1)), 0, "=Šetři ."),
        (Call::FillLabel(0, (2, 1)), -1, "=Šetři ."),
    ];
    expect_text(&fixture, runners, &steps);
}

fn a_text_slides_through_its_box(runners: &[Runner]) {
    let fixture = printer("", "id,en\nname,Żółta łódź.gcode\n");
    let slide = |offset| Call::Slide((0, 1, 4), offset, "łódź.gco".into());
    let steps = [
        (Call::print(0, 0, "[    ]"), 0, "[    ]"),
        (slide(0), 0, "[łódź]"),
        (slide(3), 0, "[ź.gc]"),
        (slide(6), 0, "[co  ]"),
        (slide(u16::MAX), 0, "[    ]"),
        (Call::SlideLabel((0, 1, 4), 3, (0, 0)), 0, "[ta ł]"),
    ];
    expect_text(&fixture, runners, &steps);
}

fn a_bar_is_exact_to_the_dot(runners: &[Runner]) {
    // Four columns are 20 dots wide on a character chip, and 24 on a graphic one.
    let cases = [
        (0, 20, [0, 0]),
        (7, 20, [7, 8]),
        (1, 2, [10, 12]),
        (9, 3, [20, 24]),
        (u32::MAX / 4 + 1, u32::MAX, [5, 6]),
    ];
    for (chip, kind) in [
        ("'HD44780'", 0),
        ("'SED1230'", 0),
        ("'SED1240'\nmounting = 'both'", 0),
        ("'SED1520'", 1),
    ] {
        let fixture = Fixture::new(&format!("chip = {chip}"), "id,en\na,b\n");
        for &runner in runners {
            let outcomes = play(
                &fixture,
                runner,
                &cases.map(|(value, full, _)| Call::Bar((0, 0, 4), value, full)),
            );
            let mut glass = Glass::new(&fixture);
            glass.after(&outcomes[0]);
            for (outcome, (.., dots)) in outcomes[1..].iter().zip(cases) {
                let top = glass
                    .after(outcome)
                    .lines()
                    .next()
                    .unwrap()
                    .trim_end_matches('.')
                    .to_owned();
                assert_eq!(
                    (outcome.result, top),
                    (0, "#".repeat(dots[kind])),
                    "{runner:?} on {chip}"
                );
            }
        }
        expect_answers(&fixture, runners, &[(Call::Bar((0, 0, 4), 1, 0), -1)]);
    }
}

fn printing_reaches_an_option_rom(runners: &[Runner]) {
    let text = "Яркость\nЗвук ключей\nЯзык и шрифт";
    let fixture = Fixture::new(
        "chip = 'SED1240'\ntable = 'cgrom-sed124x'",
        &format!("id,en\nall,\"{text}\"\n"),
    );
    expect(&fixture, runners, &[(Call::print(0, 0, text), 0, "all")]);
}

fn a_page_keeps_its_glyphs_when_printing_follows(runners: &[Runner]) {
    // No ROM selection has both alphabets, so these pages load CGRAM.
    let fixture = Fixture::new(
        "chip = 'SED1240'\ntable = 'cgrom-sed124x'\ncharacters = 'ąćęłńśźżčěňřšůΓΔΘΛΞΠΣΦΨ'",
        "id,en\nmixed,Язык шрифт ł\nmore,Язык шрифт łę\ngreek,Яż ΓΔΘΛΞΠΣΦΨ\n",
    );
    assert!(fixture.read("lcd.c").contains("lcd_page_glyphs["));
    let steps = [
        (Call::Show(0, 0), 0, "mixed"),
        (Call::print(0, 12, "ę"), 0, "more"),
        (Call::Show(2, 0), 0, "greek"),
        (Call::print(0, 0, "Язык шрифт łę"), 0, "more"),
        (Call::Show(0, 0), 0, "mixed"),
    ];
    expect(&fixture, runners, &steps);
}

fn a_call_frees_the_slots_of_what_it_overwrites(runners: &[Runner]) {
    let fixture = printer("", "id,en\nbefore,ąćęłńś\nafter,čěňřšů\n");
    let steps = [
        (Call::print(0, 0, "Mix\nąćęłńś"), 0, "Mix\nąćęłńś"),
        (Call::print(0, 0, "čěňřšů\nMix   "), 0, "čěňřšů\nMix"),
    ];
    expect_text(&fixture, runners, &steps);
}

fn a_batch_chooses_glyphs_for_the_finished_screen(runners: &[Runner]) {
    let fixture = printer("", "id,en\nbefore,\\nąćęłńś\nafter,čěňřšů\n");
    let (before, [first, second]) = (
        "\nąćęłńś",
        [Call::print(0, 0, "čěňřšů"), Call::print(1, 0, "Mix   ")],
    );
    let steps = [
        (Call::Show(0, 0), 0, before),
        (first.clone(), 4, "čěnrsu\nąćęłńś"),
        (Call::Show(0, 0), 0, before),
        (Call::Begin, 0, before),
        (Call::Begin, 0, before),
        (first, 0, before),
        (Call::End, 0, before),
        (second, 0, before),
        (Call::End, 0, "čěňřšů\nMix"),
        (Call::End, 0, "čěňřšů\nMix"),
    ];
    expect_text(&fixture, runners, &steps);
}

fn a_text_can_be_measured_and_padded(runners: &[Runner]) {
    // A voiced kana is one character in two cells.
    let fixture = printer("", "id,en\ngas,ガス\nline,ガス              Off\n");
    let steps = [
        (Call::Measure("ガス".into()), 3, ""),
        (Call::MeasureLabel((0, 0)), 3, ""),
        (Call::MeasureLabel((2, 0)), -1, ""),
        (
            Call::PrintAligned((0, 0, 17), LEFT, "ガス".into()),
            0,
            "gas",
        ),
        (
            Call::PrintAligned((0, 10, 10), RIGHT, "Off".into()),
            0,
            "line",
        ),
    ];
    expect(&fixture, runners, &steps);
}

fn decomposed_letters_are_joined(runners: &[Runner]) {
    let fixture = printer("", "id,en\non,På ệ\n");
    let steps = [
        "Pa\u{30A} e\u{323}\u{302}",
        "På e\u{302}\u{323}",
        "På ê\u{323}",
    ]
    .map(|text| [(Call::Clear, 0, ""), (Call::print(0, 0, text), 0, "on")]);
    expect(&fixture, runners, steps.as_flattened());
}

fn a_message_names_a_reserved_glyph(runners: &[Runner]) {
    let arrow = [0x04, 0x0E, 0x1F, 0x04, 0x1C, 0x00, 0x00, 0x00];
    let keys = format!("{PRINTER}reserve_cgram = 1\nmessages = ['m.toml']");
    let fixture = Fixture::with_files(&keys, &[("m.toml", "[back]\nen = \"Wróć \\u0001\"\n")]);
    for &runner in runners {
        let mut glass = Glass::new(&fixture);
        for outcome in play(
            &fixture,
            runner,
            &[Call::Define(1, arrow), Call::Show(0, 0)],
        ) {
            glass.after(&outcome);
        }
        assert_eq!(glass.screen().cell_dots(0, 5).rows(), arrow);
    }
}
