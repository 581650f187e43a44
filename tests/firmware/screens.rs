//! From any screen to any other.

use cgrom::Glyph;
use cgrom::chip::Screen;

use crate::call::Call;
use crate::fixture::{Fixture, MANIFESTS};
use crate::glass::Glass;
use crate::runner::{MEGA, Outcome, Runner, play};

in_rust_and_c!(
    every_kind_of_store_reads_back,
    a_screen_that_is_on_show_costs_no_write_and_a_field_only_its_changes,
);

const LANGUAGES: [&str; 3] = ["en", "pl", "ru"];

/// Messages whose glyphs fight for the same slots, in as many lines and heights as the panel has.
pub fn project(manifest: &str) -> (Fixture, Vec<&'static str>) {
    let mut rows = vec![
        ("first", "Größe,żółć,Жди"),
        ("second", "{align:right}ö{temp:3}c,ćłóż ż,дЖи {temp:2}"),
        ("same", "OK,OK,OK"),
        ("kana", "ガス,ęą,\\~"),
    ];
    if !manifest.contains("x1'") {
        rows.push(("lines", "A\\nż,ł\\n{align:center}ó,Жи\\nFж"));
    }
    if ["SED1240", "SED1241", "SED1520"]
        .iter()
        .any(|name| manifest.contains(name))
    {
        rows.push((
            "tall",
            "{height:double}Fö\\nL,L\\n{height:double}ż,{height:double}Ж",
        ));
    }
    let lines: String = rows
        .iter()
        .map(|(id, texts)| format!("{id},{texts}\n"))
        .collect();
    (
        Fixture::new(manifest, &format!("id,en,pl,ru\n{lines}")),
        rows.iter().map(|row| row.0).collect(),
    )
}

/// Every ordered pair of screens.
fn tour(messages: usize) -> Vec<(u16, u16)> {
    let screens: Vec<(u16, u16)> = (0..messages as u16)
        .flat_map(|message| (0..3).map(move |language| (message, language)))
        .collect();
    let pairs =
        (0..screens.len()).flat_map(|from| (from..screens.len()).flat_map(move |to| [from, to]));
    pairs.map(|index| screens[index]).collect()
}

fn cells(screen: &Screen) -> Vec<Glyph> {
    let cells = screen.panel().cells();
    cells
        .map(|cell| screen.cell_dots(cell.line, cell.column))
        .collect()
}

fn assert_no_wrong_glyph(before: &Screen, between: &[Screen], manifest: &str) {
    let Some(after) = between.last() else { return };
    let ends = Vec::from_iter(cells(before).into_iter().zip(cells(after)));
    for screen in between {
        let is_right = |(now, &(old, new)): (Glyph, _)| now == old || now == new || now.is_blank();
        assert!(
            cells(screen).into_iter().zip(&ends).all(is_right),
            "{manifest}\n{screen}"
        );
    }
}

fn check(fixture: &Fixture, ids: &[&str], tour: &[(u16, u16)], outcomes: &[Outcome]) {
    let previews: Vec<[String; 3]> = ids
        .iter()
        .map(|id| LANGUAGES.map(|language| fixture.preview(id, language)))
        .collect();
    let (mut glass, has_cells) = (Glass::new(fixture), fixture.panel.chip().layout().is_some());
    assert!(!glass.after(&outcomes[0]).contains('#'));
    for (&(message, language), outcome) in tour.iter().zip(&outcomes[1..]) {
        let (before, mut between) = (glass.screen(), Vec::new());
        for &write in &outcome.writes {
            glass.write(write);
            between.extend(has_cells.then(|| glass.screen()));
        }
        assert_no_wrong_glyph(&before, &between, &fixture.manifest);
        let (dots, preview) = (
            glass.screen().to_string(),
            &previews[usize::from(message)][usize::from(language)],
        );
        assert!(
            outcome.result == 0 && dots == *preview,
            "{}\n{dots}\n{preview}",
            fixture.manifest
        );
    }
}

fn shows(tour: &[(u16, u16)]) -> Vec<Call> {
    tour.iter()
        .map(|&(message, language)| Call::Show(message, language))
        .collect()
}

#[test]
fn every_change_of_screen_ends_as_previewed_and_never_shows_a_wrong_glyph() {
    for (number, manifest) in MANIFESTS.iter().enumerate() {
        let (fixture, ids) = project(manifest);
        // Looking at the glass after each write is slow, so the panels share the changes among them.
        let tour = tour(ids.len());
        let tour = Vec::from_iter(
            tour.chunks(2)
                .skip(number % 5)
                .step_by(5)
                .flatten()
                .copied(),
        );
        check(
            &fixture,
            &ids,
            &tour,
            &play(&fixture, Runner::Rust, &shows(&tour)),
        );
    }
}

#[test]
#[ignore = "needs gcc"]
fn c_changes_screens_as_rust_does() {
    for manifest in MANIFESTS {
        let (fixture, ids) = project(manifest);
        let [c, rust] = [Runner::Host, Runner::Rust]
            .map(|runner| play(&fixture, runner, &shows(&tour(ids.len()))));
        assert!(c == rust, "{manifest}");
    }
}

#[test]
fn the_masks_make_the_runtime_switch_roms_and_cgram() {
    let system_sets = |manifest| {
        let (fixture, ids) = project(manifest);
        let traces: String = ids
            .iter()
            .flat_map(|id| {
                LANGUAGES.map(|language| fixture.read(format!("screens/{language}/{id}.trace")))
            })
            .collect();
        let commands = traces
            .lines()
            .filter_map(|line| u8::from_str_radix(line.strip_prefix("C 6")?, 16).ok());
        commands.collect::<Vec<u8>>()
    };
    // Bit 0 of System Set is CGRAM, and on the SED124x bits 3-2 are the option ROM.
    assert!(system_sets(MANIFESTS[4]).iter().any(|bits| bits & 1 == 0));
    assert!(system_sets(MANIFESTS[5]).iter().any(|bits| bits >> 2 != 0));
}

fn a_screen_that_is_on_show_costs_no_write_and_a_field_only_its_changes(runners: &[Runner]) {
    let fixture = Fixture::new("chip = 'SED1240'", "id,en\nt,żółć {t:4}\n");
    let calls = [
        Call::Show(0, 0),
        Call::Show(0, 0),
        Call::Fill(0, "21.5".into()),
        Call::Fill(0, "21.7".into()),
    ];
    let outcomes = play(&fixture, runners[0], &calls);
    assert!(outcomes[2].writes.is_empty());
    assert_eq!(outcomes[4].writes, [[0, 0xB8], [1, b'7']]);
}

#[test]
#[ignore = "needs gcc"]
fn a_function_that_knows_only_a0_gets_only_a0_from_an_epson_character_chip() {
    for chip in ["SED1200", "SED1230", "SED1240"] {
        let fixture = Fixture::new(&format!("chip = '{chip}'"), "id,en\nt,żółć\n");
        let naive = "#include \"lcd.h\"\nstatic int most;\nvoid lcd_write(uint8_t a0, uint8_t byte) { most |= a0; }\n\
            int main(void) { lcd_state lcd; lcd_init(&lcd); lcd_show(&lcd, 0, 0); return most != 1; }";
        std::fs::write(fixture.out().join("naive.c"), naive).unwrap();
        crate::run(&fixture.out(), "gcc -o naive naive.c lcd.c");
        crate::run(&fixture.out(), "./naive");
    }
}

/// Letters that no dictionary can shorten.
fn noise(seed: u32, length: usize) -> String {
    let states = std::iter::successors(Some(seed), |state| {
        Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    let letter = |state: u32| char::from(b'a' + ((state >> 16) % 26) as u8);
    states.skip(2).take(length).map(letter).collect()
}

const LARGE_MODULE: &str = "chip = 'HD44780'\nsize = '20x4'";

/// Reads texts from the first to the last of a store, whose kind shows in the names of its tables.
fn read_back_a_store(runners: &[Runner], glass: &str, messages: u16, has_phrases: bool) -> Fixture {
    let text = |message: u16| [0, 1, 2, 3].map(|line| noise(u32::from(message) * 4 + line, 20));
    let rows: String = (0..messages)
        .map(|message| format!("m{message},{}\n", text(message).join("\\n")))
        .collect();
    let fixture = Fixture::new(
        &format!("{glass}\noutputs = ['c', 'rust']"),
        &format!("id,en\n{rows}"),
    );
    assert_eq!(
        fixture.report()["flash"]["tables"]["phrases"].is_number(),
        has_phrases
    );
    let sample: Vec<u16> = (0..messages)
        .rev()
        .step_by(usize::from(messages / 20) | 1)
        .collect();
    let texts: Vec<String> = sample
        .iter()
        .map(|&message| text(message).join("\n"))
        .collect();
    let steps: Vec<_> = sample
        .iter()
        .zip(&texts)
        .map(|(&message, text)| (Call::Show(message, 0), 0, text.as_str()))
        .collect();
    crate::glass::expect_text(&fixture, runners, &steps);
    fixture
}

fn every_kind_of_store_reads_back(runners: &[Runner]) {
    for glass in [LARGE_MODULE, "chip = 'SED1520'"] {
        read_back_a_store(runners, glass, 1, false);
        let paired = read_back_a_store(runners, glass, 40, false);
        assert!(paired.report()["flash"]["tables"]["pairs"].is_number());
        read_back_a_store(runners, glass, 100, true);
    }
}

#[test]
#[ignore = "needs gcc, avr-gcc and libsimavr"]
fn tables_beyond_64_kb_work_on_a_large_avr_too() {
    let fixture = read_back_a_store(
        &[Runner::Host, MEGA, Runner::Rust],
        LARGE_MODULE,
        1500,
        true,
    );
    assert!(fixture.report()["flash"]["tables"]["texts"].as_u64() > Some(0x10000));
}
