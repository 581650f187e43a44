// ---- Messages ----------------------------------------------------------------------------------

void lcd_clear(lcd_state *lcd)
{
    lcd_blank(lcd);
    lcd_send(lcd);
}

void lcd_init(lcd_state *lcd)
{
    for (unsigned byte = 0; byte < sizeof *lcd; byte++)
        ((uint8_t *)lcd)[byte] = 0;
//@if cells
    lcd_restart(lcd);
    lcd_blank(lcd);
#if LCD_CLEARED != LCD_BLANK
    lcd_send(lcd);
#endif
//@else
    lcd_run(lcd, lcd_start);
//@end
}

int lcd_show(lcd_state *lcd, unsigned message, unsigned language)
{
    lcd_reader reader;
    if (!lcd_open(&reader, message, language))
        return -1;
    lcd_set_page(lcd, LCD_LEND(reader));
    return 0;
}

// Adds to a count, which stops at the most that any int holds.
static LCD_APART int lcd_add(int count, int more)
{
    unsigned sum = (unsigned)count + (unsigned)more;
    return sum > 0x7FFF ? 0x7FFF : (int)sum;
}

int lcd_show_page(lcd_state *lcd, unsigned message, unsigned language, unsigned page)
{
    lcd_reader reader, ahead;
    lcd_atom atom;
    int lost = 0;
    if (!lcd_open(&reader, message, language))
        return -1;
    while (page) {
        if ((atom = lcd_read(&reader)) == LCD_END)
            return -1;
        page -= atom == LCD_NEXT_PAGE;
    }
    for (ahead = reader; (atom = lcd_read(&ahead)) > LCD_NEXT_PAGE;)
        lost += atom == LCD_LOST;
    lcd_set_page(lcd, LCD_LEND(reader));
    return lost;
}

unsigned lcd_pages(unsigned message, unsigned language)
{
    lcd_reader reader;
    unsigned pages = 1;
    if (!lcd_open(&reader, message, language))
        return 0;
    for (lcd_atom atom; (atom = lcd_read(&reader)) != LCD_END;)
        pages += atom == LCD_NEXT_PAGE;
    return pages;
}

// A buffer that is being filled. `whole` is the length of the whole characters that fit.
typedef struct lcd_writer {
    char *buffer;
    unsigned size, length, whole;
} lcd_writer;

static void lcd_append(lcd_writer *writer, uint8_t byte)
{
    if (writer->length < writer->size) {
        writer->buffer[writer->length] = (char)byte;
        if ((byte & 0xC0) != 0x80)
            writer->whole = writer->length;
    }
    writer->length++;
}

static void lcd_append_atom(lcd_writer *writer, lcd_atom atom)
{
    if (atom == LCD_BREAK_AT_SPACE || atom == LCD_BREAK_AT_LINE_FEED) {
        lcd_append(writer, atom == LCD_BREAK_AT_SPACE ? ' ' : '\n');
    } else if (atom >= LCD_FIRST_LISTED && atom < LCD_FIRST_MODE) {
        lcd_offset at = 0;
        while (atom > LCD_FIRST_LISTED)
            if (!lcd_writings_at(at++))
                atom--;
        for (uint8_t byte; (byte = lcd_writings_at(at++)) != 0;)
            lcd_append(writer, byte);
    } else if (atom >= LCD_FIRST_INKED && atom < LCD_FIRST_MODE) {
        lcd_append(writer, (uint8_t)atom);
    }
}

int lcd_text(unsigned message, unsigned language, char *buffer, unsigned size)
{
    lcd_reader reader;
    lcd_writer writer;
    if (buffer && size)
        buffer[0] = 0;
    if (!lcd_open(&reader, message, language))
        return -1;
    writer.buffer = buffer;
    writer.size = buffer ? size : 0;
    writer.length = writer.whole = 0;
    for (lcd_atom atom; (atom = lcd_read(&reader)) != LCD_END;) {
        if (atom == LCD_PAGE_ONLY)
            lcd_read(&reader);
        lcd_append_atom(&writer, atom);
    }
    if (writer.size)
        buffer[writer.length < size ? writer.length : writer.whole] = 0;
    return (int)writer.length;
}

//@if plurals
// The number of the form that a rule gives for the count `n`.
static unsigned long lcd_form(uint8_t rule, unsigned long n)
{
    (void)n;
    switch (rule) {
@rules@
    default: return 0;
    }
}

//@end
unsigned lcd_plural(unsigned message, unsigned language, unsigned long count)
{
//@if plurals
    const uint8_t *group = lcd_plurals;
    for (uint8_t forms; language < LCD_LANGUAGES && (forms = LCD_BYTE(group++)) != 0;) {
        const uint8_t *rules = group + 2 * forms;
        if (LCD_WORD(group) == message) {
            unsigned long form = lcd_form(LCD_BYTE(rules + language), count);
            return LCD_WORD(form < forms ? group + 2 * (uint8_t)form : rules - 2);
        }
        group = rules + LCD_LANGUAGES;
    }
//@else
    (void)language;
    (void)count;
//@end
    return message;
}

//@if menus
// A menu's indent, length and items.
static const uint8_t *lcd_menu_record(unsigned menu)
{
    const uint8_t *record = lcd_menus;
    while (menu--)
        record += 3 + 2 * LCD_WORD(record + 1);
    return record;
}

//@end
unsigned lcd_menu_length(unsigned menu)
{
//@if menus
    if (menu < LCD_MENUS)
        return LCD_WORD(lcd_menu_record(menu) + 1);
//@else
    (void)menu;
//@end
    return 0;
}

unsigned lcd_menu_item(unsigned menu, unsigned index)
{
//@if menus
    if (index < lcd_menu_length(menu))
        return LCD_WORD(lcd_menu_record(menu) + 3 + 2 * index);
//@else
    (void)menu;
    (void)index;
//@end
    return LCD_MESSAGES;
}

