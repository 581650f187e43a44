// ---- Strings and labels as one line of atoms ---------------------------------------------------

// Wide enough for the characters of the project, and for one more that stands for all others.
//@if wide_characters
typedef uint32_t lcd_character;
//@else
typedef uint16_t lcd_character;
//@end
#define LCD_INVALID ((lcd_character)0xFFFFFFul)

typedef struct lcd_string {
    const char *text;
    // What is left of the atoms of the character before `text`, and what to add to each.
    const uint8_t *atoms;
    uint8_t count, step;
    uint8_t is_in_flash;
    // The byte that ends it, besides 0.
    uint8_t stop;
} lcd_string;

// With a function for each kind, firmware links only the kinds that it uses.
typedef struct lcd_source {
    lcd_atom (*next)(struct lcd_source *);
    // What a label has asked for so far.
    uint8_t align;
    union {
        lcd_string string;
        lcd_reader label;
    } of;
} lcd_source;

static uint8_t lcd_peek(const lcd_string *string)
{
    const uint8_t *at = (const uint8_t *)string->text;
    if (!at)
        return 0;
#ifdef __AVR__
    if (string->is_in_flash)
        return LCD_BYTE(at);
#endif
    return *at;
}

// Moves past one character of UTF-8, or past what is wrong with it, but never past the end.
static lcd_character lcd_decode(lcd_string *string)
{
    uint8_t lead = lcd_peek(string);
    string->text++;
    if (lead < 0x80)
        return lead;
    if (lead < 0xC2 || lead > 0xF4)
        return LCD_INVALID;
    lcd_character character = lead & (lead < 0xF0 ? 0x1F : 0x07);
    // Each 1 that follows the lead's first stands for a byte more.
    for (uint8_t more = lead; more & 0x40; more = (uint8_t)(more << 1), string->text++) {
        uint8_t byte = lcd_peek(string) ^ 0x80;
        if (byte > 0x3F)
            return LCD_INVALID;
        character = (lcd_character)(character << 6 | byte);
    }
//@if wide_characters
    return lead >= 0xE0 && character < (lead < 0xF0 ? 0x800ul : 0x10000ul) ? LCD_INVALID : character;
//@else
    return lead >= 0xF0 || (lead >= 0xE0 && character < 0x800) ? LCD_INVALID : character;
//@end
}

//@if compositions
// Joins the accents that follow a letter to it, where that makes a letter of the project.
static lcd_character lcd_compose(lcd_string *string, lcd_character letter)
{
    while (lcd_peek(string) >= 0x80) {
        const char *before = string->text;
        const uint8_t *entry = lcd_compositions;
        lcd_character accent = lcd_decode(string);
        while (LCD_WORD(entry) != accent || LCD_WORD(entry + 2) != letter) {
            if ((entry += 6) == lcd_compositions + sizeof lcd_compositions) {
                string->text = before;
                return letter;
            }
        }
        letter = LCD_WORD(entry + 4);
    }
    return letter;
}

//@end
// Finds the atoms of a character. The last entry takes any character.
static void lcd_look_up(lcd_string *string, lcd_character character)
{
    for (const uint8_t *entry = lcd_characters;; entry = string->atoms + string->count * LCD_ATOM_BYTES) {
        lcd_character step = (lcd_character)(character - LCD_WORD(entry));
//@if wide_characters
        step -= (lcd_character)LCD_BYTE(entry + 2) << 16;
//@end
        uint8_t run = LCD_BYTE(entry + LCD_CHARACTER_BYTES);
        string->count = LCD_BYTE(entry + LCD_CHARACTER_BYTES + 1);
        string->atoms = entry + LCD_CHARACTER_BYTES + 2;
        string->step = (uint8_t)(run ? step : 0);
        if (!run || step < run)
            return;
    }
}

static lcd_atom lcd_next_of_string(lcd_source *source)
{
    lcd_string *string = &source->of.string;
    while (!string->count) {
        uint8_t lead = lcd_peek(string);
        if (!lead || lead == string->stop)
            return LCD_END;
//@if compositions
        lcd_look_up(string, lcd_compose(string, lcd_decode(string)));
//@else
        lcd_look_up(string, lcd_decode(string));
//@end
    }
    string->count--;
    string->atoms += LCD_ATOM_BYTES;
    return (lcd_atom)(lcd_atom_at(string->atoms - LCD_ATOM_BYTES) + string->step);
}

static lcd_source *lcd_from_string(lcd_source *source, const char *text)
{
    lcd_string *string = &source->of.string;
    source->next = lcd_next_of_string;
    source->align = LCD_ALIGN_LEFT;
    string->text = text;
    string->count = string->is_in_flash = string->stop = 0;
    return source;
}

// A message without the layout of its pages: where a line broke at a space, there is a space again.
static lcd_atom lcd_next_of_label(lcd_source *source)
{
    for (;;) {
        lcd_atom atom = lcd_read(&source->of.label);
        if (atom == LCD_END || atom == LCD_LOST || (atom >= LCD_FIRST_INKED && atom < LCD_FIRST_UNSEEN))
            return atom;
//@if fields
        if (atom >= LCD_FIRST_FIELD && atom < LCD_FIRST_MODE)
            return atom;
//@end
        if (atom == LCD_BREAK_AT_SPACE || atom == LCD_BREAK_AT_LINE_FEED)
            return LCD_SPACE;
        if (atom == LCD_CENTRED || atom == LCD_FLUSH_RIGHT)
            source->align = atom == LCD_CENTRED ? LCD_ALIGN_CENTRE : LCD_ALIGN_RIGHT;
        if (atom == LCD_PAGE_ONLY)
            lcd_read(&source->of.label);
    }
}

// Returns null if there is no such text.
static lcd_source *lcd_from_label(lcd_source *source, unsigned message, unsigned language)
{
    source->next = lcd_next_of_label;
    source->align = LCD_ALIGN_LEFT;
    return lcd_open(&source->of.label, message, language) ? source : 0;
}

static uint8_t lcd_advance(lcd_atom atom)
{
//@if fields
    if (atom >= LCD_FIRST_FIELD)
        return lcd_field_width(atom);
//@end
    return atom == LCD_LOST ? 0 : lcd_width(atom);
}

// Reads a source to its end, and returns its width.
static int lcd_width_of(lcd_source *source)
{
    int width = 0;
    for (lcd_atom atom; (atom = source->next(source)) != LCD_END;)
        width = lcd_add(width, lcd_advance(atom));
    return width;
}

static int lcd_columns_of(lcd_source *source)
{
    return source ? (int)(((unsigned)lcd_width_of(source) + LCD_PITCH - 1) / LCD_PITCH) : -1;
}

int lcd_measure(const char *text)
{
    lcd_source source;
    return lcd_columns_of(lcd_from_string(&source, text));
}

int lcd_measure_label(unsigned message, unsigned language)
{
    lcd_source source;
    return lcd_columns_of(lcd_from_label(&source, message, language));
}

