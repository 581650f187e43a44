//! Budgets for flash and RAM. `--show-output` prints the figures.

use std::fs;

use crate::fixture::{Fixture, MANIFESTS};
use crate::runner::{on_avr, on_cortex_m0, section_bytes};
use crate::screens::project;
use crate::{command, output, repository, run};

const ONLY_SHOW: &str = "lcd_show(&lcd, n, n);";
pub const EVERY_CALL: &str = "char text[8]; lcd_show(&lcd, n, n); lcd_refresh(&lcd); lcd_clear(&lcd); lcd_begin(&lcd);
    lcd_show_page(&lcd, n, n, n); lcd_menu(&lcd, n, n, n); lcd_end(&lcd); lcd_text(n, n, text, sizeof text);
    lcd_label(&lcd, n, n, n, n, n); lcd_label_aligned(&lcd, n, n, n, n, n, n); lcd_print(&lcd, n, n, text);
    lcd_print_flash(&lcd, n, n, 0); lcd_print_aligned(&lcd, n, n, n, n, text); lcd_slide(&lcd, n, n, n, n, text);
    lcd_slide_label(&lcd, n, n, n, n, n, n); lcd_bar(&lcd, n, n, n, n, n); lcd_fill(&lcd, n, text);
    lcd_fill_label(&lcd, n, n, n); lcd_show(&lcd, n + 1, n); lcd_fill_number(&lcd, n, n, n); lcd_pages(n, n);
    lcd_plural(n, n, n); lcd_measure(text); lcd_measure_label(n, n); lcd_menu_item(n, n); lcd_power(&lcd, n);
    lcd_cursor(&lcd, n, n, n);";

/// What generated C adds to a program, in bytes.
#[derive(Debug)]
pub struct Cost {
    pub code: usize,
    pub tables: usize,
    /// With the state, which lies on the stack.
    pub stack: usize,
    pub state: usize,
    pub writes: usize,
}

/// Links and runs `lcd_init` and some `calls`, in which `n` is a 0 that the compiler cannot know.
pub fn avr_cost(fixture: &Fixture, part: &str, calls: &str) -> Cost {
    let out = &fixture.out();
    let main = format!(
        "#include \"lcd.h\"\n#include <avr/interrupt.h>\n#include <avr/sleep.h>\n\
        void lcd_write(uint8_t flags, uint8_t byte) {{ GPIOR1 = byte; }}\n\
        int main(void) {{ lcd_state lcd; unsigned n = GPIOR2; lcd_init(&lcd); {calls}\n\
        GPIOR1 = sizeof lcd & 255; GPIOR1 = sizeof lcd >> 8; cli(); sleep_mode(); }}"
    );
    fs::write(out.join("main.c"), main).unwrap();
    fs::write(
        out.join("bare.c"),
        "#include <avr/io.h>\nint main(void) { return GPIOR2; }",
    )
    .unwrap();
    let compiler = format!(
        "avr-gcc -mmcu={part} -std=c99 -Os -ffunction-sections -fdata-sections -Wl,--gc-sections"
    );
    run(out, &format!("{compiler} -c lcd.c main.c bare.c"));
    run(out, &format!("{compiler} -o main.elf main.o lcd.o"));
    run(out, &format!("{compiler} -o bare.elf bare.o"));
    assert_eq!(
        section_bytes(
            "avr-size",
            &out.join("lcd.o"),
            &[".data", ".bss", ".rodata"]
        ),
        0,
        "static RAM"
    );

    let flash = |file| section_bytes("avr-size", &out.join(file), &[".text"]);
    let start_up = flash("bare.elf") - flash("bare.o");
    let (mut ran, tables) = (
        on_avr(out, part, &out.join("main.elf")),
        linked_tables(fixture),
    );
    let state = ran.output.split_off(ran.output.len() - 2);
    Cost {
        code: ran.flash - start_up - flash("main.o") - tables,
        tables,
        stack: ran.stack,
        state: u16::from_le_bytes([state[0], state[1]]).into(),
        writes: ran.output.len(),
    }
}

fn linked_tables(fixture: &Fixture) -> usize {
    let symbols = String::from_utf8(output(&mut command(
        &fixture.out(),
        "avr-readelf -sW main.elf",
    )))
    .unwrap();
    let size = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, _, size, "OBJECT", .., name] if name.starts_with("lcd_") => size.parse::<usize>().ok(),
        _ => None,
    };
    symbols.lines().filter_map(size).sum()
}

#[test]
#[ignore = "needs avr-gcc and libsimavr"]
fn showing_messages_takes_under_a_kilobyte_of_avr_code() {
    // Texts that repeat themselves, and so would be shorter as pairs.
    let rows = (0..60).map(|zone| format!("z{zone},Zone {zone:02}\\nis at {{t:3}}\n"));
    let zones = format!("id,en\n{}", rows.collect::<String>());
    let costs = MANIFESTS.iter().flat_map(|manifest| {
        let zones = match manifest.contains("20x1") {
            true => zones.replace("\\n", " "),
            false => zones.clone(),
        };
        [project(manifest).0, Fixture::new(manifest, &zones)].map(|fixture| {
            let cost = avr_cost(&fixture, "atmega328p", ONLY_SHOW);
            println!("{manifest:?}: {cost:?}");
            assert_eq!(fixture.report()["flash"]["state_bytes"], cost.state);
            cost.code
        })
    });
    assert!(costs.max() < Some(1024));
}

fn example(name: &str, keys: &str) -> Fixture {
    let folder = repository().join("examples");
    let read = |file: &str| fs::read_to_string(folder.join(name).join(file)).unwrap_or_default();
    let manifest = format!("{keys}\n{}", read("cgrom.toml"));
    let (messages, icons) = (read("messages.csv"), read("icons.toml"));
    Fixture::with_files(
        &manifest,
        &[("messages.csv", &messages), ("icons.toml", &icons)],
    )
}

#[test]
#[ignore = "needs avr-gcc and libsimavr"]
fn the_small_examples_stay_small() {
    const FILLING: &str = "char text[] = { n, 0 }; lcd_show(&lcd, n, n); lcd_fill(&lcd, n, text);";
    let examples = [
        ("c-make", "", 1_050, 2_900),
        ("arduino", "", 1_050, 3_100),
        ("thermostat", "", 3_100, 7_200),
        ("thermostat", "mounting = 'both'", 3_100, 7_200),
        ("thermostat", "languages = ['en', 'pl', 'ru']", 2_200, 5_000),
    ];
    for (name, keys, to_show, to_fill) in examples {
        let fixture = example(name, keys);
        let [shown, filled] =
            [ONLY_SHOW, FILLING].map(|calls| avr_cost(&fixture, "atmega328p", calls));
        println!("{name} {keys}: showing {shown:?}, filling {filled:?}");
        assert!(shown.code < 1024 && shown.code + shown.tables < to_show);
        assert!(filled.code + filled.tables < to_fill);
    }
}

/// What the manual's figures are for.
fn greeting() -> Fixture {
    let messages = "id,en,pl\nhello,Hello,Cześć\nheat,Heat {t:3}°C,Żar {t:3}°C\n";
    Fixture::new("version = 2\nchip = 'HD44780'\nbus = '4'", messages)
}

#[test]
#[ignore = "needs avr-gcc and libsimavr"]
fn a_call_costs_flash_only_where_it_is_made() {
    let fixture = greeting();
    let jobs = [
        ("showing", ONLY_SHOW, 1024),
        (
            "filling in a number",
            "lcd_show(&lcd, n + 1, n); lcd_fill_number(&lcd, n, n, n);",
            3600,
        ),
        ("every call", EVERY_CALL, 7200),
    ];
    for (job, calls, budget) in jobs {
        let cost = avr_cost(&fixture, "atmega328p", calls);
        println!("{job} on an ATmega328P: {cost:?}");
        assert!(
            cost.writes > 0 && cost.code < budget && cost.stack < 256 + cost.state,
            "{job}: {cost:?}"
        );
    }
}

#[test]
#[ignore = "needs Debian's cargo with rust-src, lld-19 and qemu-system-arm"]
fn the_rust_shows_messages_in_little_flash_and_stack_on_a_cortex_m0() {
    let ran = on_cortex_m0(&greeting().out(), &["--cfg=only_show".to_owned()]);
    println!(
        "showing on a Cortex-M0: {} bytes of flash, {} of stack, {} writes",
        ran.flash,
        ran.stack,
        ran.output.len()
    );
    assert!(ran.output.ends_with(b"Hello") && ran.flash < 2000 && ran.stack < 512);
}
