// ---- Setting text in boxes ---------------------------------------------------------------------

// In place of an alignment: as the label itself asks.
#define LCD_OWN_ALIGNMENT 0xFF

// Ends a call that has drawn something.
static int lcd_finish(lcd_state *lcd, int lost)
{
//@if cells
    if (!lcd->batches)
        lost = lcd_add(lost, lcd_settle(lcd));
//@end
    lcd_send(lcd);
    return lost;
}

void lcd_begin(lcd_state *lcd)
{
    if (lcd->batches < 0xFF)
        lcd->batches++;
}

int lcd_end(lcd_state *lcd)
{
    if (lcd->batches)
        lcd->batches--;
    return lcd_finish(lcd, 0);
}

// Makes a box, which ends at the edge at the latest. Returns 0, with an empty box, if it starts off the glass.
static uint8_t lcd_locate(const lcd_state *lcd, lcd_box *box, unsigned line, unsigned column, unsigned width)
{
    uint8_t is_on_glass = lcd_has_line(lcd, line) && column < LCD_COLUMNS;
    if (!is_on_glass)
        line = column = width = 0;
    box->line = (uint8_t)(line * LCD_LINE_PITCH);
    box->left = (uint8_t)(column * LCD_PITCH);
    box->width = (uint8_t)((width < LCD_COLUMNS - column ? width : LCD_COLUMNS - column) * LCD_PITCH);
//@if dots
    box->is_tall = 0;
//@end
    return is_on_glass;
}

//@if fields
// Forgets the fields that a box covers, and those with a name.
static void lcd_forget_fields(lcd_state *lcd, const lcd_box *box, unsigned name)
{
    @field_count@ kept = 0;
    for (const lcd_box *field = lcd->fields; field < lcd->fields + lcd->field_count; field++) {
        uint8_t is_covered = field->line == box->line && field->left < box->left + box->width && box->left < field->left + field->width;
        if (!is_covered && LCD_WORD(lcd_format(field)) != name)
            lcd->fields[kept++] = *field;
    }
    lcd->field_count = kept;
}

// Notes a field of a label. Returns 0 if the state has no room for it.
static uint8_t lcd_add_field(lcd_state *lcd, const lcd_box *box, uint8_t x, uint8_t width, lcd_atom atom)
{
    lcd_box *field = &lcd->fields[lcd->field_count];
    if (lcd->field_count == LCD_MOST_FIELDS)
        return 0;
    lcd->field_count++;
    *field = *box;
    field->left = (uint8_t)(box->left + x);
    field->width = width;
    field->format = (@format@)(atom - LCD_FIRST_FIELD);
    return 1;
}

//@end
// Draws a source from `x` on, and returns the characters lost. Fields shrink by up to `excess` in all.
static int lcd_set(lcd_state *lcd, const lcd_box *box, uint8_t x, int excess, lcd_source *source)
{
    uint8_t start = x, is_full = 0;
    int lost = 0;
    (void)excess;
    for (lcd_atom atom; (atom = source->next(source)) != LCD_END;) {
        uint8_t width = lcd_advance(atom), continues = atom >= LCD_FIRST_CONTINUING && atom < LCD_FIRST_UNSEEN, loss = 0;
//@if fields
        for (; atom >= LCD_FIRST_FIELD && excess > 0 && width > LCD_DIGIT_WIDTH; excess -= LCD_DIGIT_WIDTH)
            width = (uint8_t)(width - LCD_DIGIT_WIDTH);
//@end
        if (!continues)
            start = x;
        if (atom == LCD_LOST) {
            loss = !is_full;
        } else if (is_full) {
            loss = !continues || atom >= LCD_FIRST_MARK;
        } else if (width > (uint8_t)(box->width - x)) {
            // Half a character, such as a kana without its voicing mark, would read as another one.
            lcd_erase(lcd, box, start, x);
            loss = continues && atom >= LCD_FIRST_MARK && start < x ? 2 : 1;
            is_full = 1;
        } else {
//@if fields
            if (atom >= LCD_FIRST_FIELD)
                loss = !lcd_add_field(lcd, box, x, width, atom);
            else
                lcd_draw(lcd, box, x, atom);
//@else
            lcd_draw(lcd, box, x, atom);
//@end
            x = (uint8_t)(x + width);
        }
        lost = lcd_add(lost, loss);
    }
//@if dots
    lcd_change(lcd, box, 0, x);
//@end
    return lost;
}

// Replaces what a box holds by a source, and returns the characters lost.
static int lcd_set_aligned(lcd_state *lcd, const lcd_box *box, uint8_t align, const lcd_source *source)
{
    lcd_source copy = *source;
    int spare = box->width - lcd_width_of(&copy);
    uint8_t columns = (uint8_t)(spare > 0 ? spare / LCD_PITCH : 0);
    if (align == LCD_OWN_ALIGNMENT)
        align = copy.align;
    if (align != LCD_ALIGN_RIGHT)
        columns = align == LCD_ALIGN_CENTRE ? columns / 2 : 0;
    lcd_erase(lcd, box, 0, box->width);
    copy = *source;
    return lcd_set(lcd, box, (uint8_t)(columns * LCD_PITCH), -spare, &copy);
}

static int lcd_print_lines(lcd_state *lcd, unsigned line, unsigned column, const char *text, uint8_t is_in_flash)
{
    lcd_source source;
    lcd_string *string = &lcd_from_string(&source, text)->of.string;
    int lost = 0;
    string->is_in_flash = is_in_flash;
    string->stop = '\n';
    for (;; string->text++, column = 0) {
        lcd_box box;
        lcd_locate(lcd, &box, line, column, LCD_COLUMNS);
        lost = lcd_add(lost, lcd_set(lcd, &box, 0, 0, &source));
        if (!lcd_peek(string))
            return lcd_finish(lcd, lost);
        if (line < LCD_LINES)
            line++;
    }
}

int lcd_print(lcd_state *lcd, unsigned line, unsigned column, const char *text)
{
    return lcd_print_lines(lcd, line, column, text, 0);
}

int lcd_print_flash(lcd_state *lcd, unsigned line, unsigned column, const char *text)
{
    return lcd_print_lines(lcd, line, column, text, 1);
}

int lcd_print_aligned(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned align, const char *text)
{
    lcd_source source;
    lcd_box box;
    if (align > LCD_ALIGN_RIGHT || !lcd_locate(lcd, &box, line, column, width))
        return -1;
    return lcd_finish(lcd, lcd_set_aligned(lcd, &box, (uint8_t)align, lcd_from_string(&source, text)));
}

static int lcd_set_label(lcd_state *lcd, unsigned line, unsigned column, unsigned width, uint8_t align, lcd_source *source)
{
    lcd_box box;
    if (!source || !lcd_locate(lcd, &box, line, column, width))
        return -1;
//@if fields
    // The label's fields take over from others of their names, which keep what they show.
    lcd_source ahead = *source;
    lcd_forget_fields(lcd, &box, LCD_FIELDS);
    for (lcd_atom atom; (atom = lcd_next_of_label(&ahead)) != LCD_END;)
        if (atom >= LCD_FIRST_FIELD)
            lcd_forget_fields(lcd, &box, LCD_WORD(lcd_formats + (atom - LCD_FIRST_FIELD) * LCD_FORMAT_BYTES));
//@end
    return lcd_finish(lcd, lcd_set_aligned(lcd, &box, align, source));
}

int lcd_label(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned message, unsigned language)
{
    lcd_source source;
    return lcd_set_label(lcd, line, column, width, LCD_OWN_ALIGNMENT, lcd_from_label(&source, message, language));
}

int lcd_label_aligned(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned align, unsigned message, unsigned language)
{
    lcd_source source;
    if (align > LCD_ALIGN_RIGHT)
        return -1;
    return lcd_set_label(lcd, line, column, width, (uint8_t)align, lcd_from_label(&source, message, language));
}

int lcd_menu(lcd_state *lcd, unsigned menu, unsigned first, unsigned language)
{
//@if menus
    lcd_source source;
    int lost = 0;
    if (first >= lcd_menu_length(menu) || language >= LCD_LANGUAGES)
        return -1;
    lcd_blank(lcd);
    for (uint8_t line = 0; line < LCD_LINES && lcd_from_label(&source, lcd_menu_item(menu, first + line), language); line++) {
        lcd_box box;
        lcd_locate(lcd, &box, line, LCD_BYTE(lcd_menu_record(menu)), LCD_COLUMNS);
        lost += lcd_set_aligned(lcd, &box, LCD_OWN_ALIGNMENT, &source);
    }
    return lcd_finish(lcd, lost);
//@else
    (void)lcd;
    (void)menu;
    (void)first;
    (void)language;
    return -1;
//@end
}

static int lcd_set_sliding(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned offset, lcd_source *source)
{
    lcd_box box;
    int lost = 0, x = offset < 0x7FFF / LCD_PITCH ? -(int)offset * LCD_PITCH : -0x7FFF;
    if (!source || !lcd_locate(lcd, &box, line, column, width))
        return -1;
    lcd_erase(lcd, &box, 0, box.width);
    for (lcd_atom atom; x <= box.width && (atom = source->next(source)) != LCD_END; x += lcd_advance(atom)) {
        if (atom == LCD_LOST)
            lost = lcd_add(lost, x > 0);
        else if (atom < LCD_FIRST_UNSEEN && x < box.width && x + lcd_width(atom) > 0)
            lcd_draw(lcd, &box, (uint8_t)x, atom);
    }
    return lcd_finish(lcd, lost);
}

int lcd_slide(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned offset, const char *text)
{
    lcd_source source;
    return lcd_set_sliding(lcd, line, column, width, offset, lcd_from_string(&source, text));
}

int lcd_slide_label(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned offset, unsigned message, unsigned language)
{
    lcd_source source;
    return lcd_set_sliding(lcd, line, column, width, offset, lcd_from_label(&source, message, language));
}

int lcd_bar(lcd_state *lcd, unsigned line, unsigned column, unsigned width, unsigned long value, unsigned long full)
{
    lcd_box box;
    if (!full || !lcd_locate(lcd, &box, line, column, width))
        return -1;
    if (value > full)
        value = full;
    // So that the product below fits in 32 bits.
    for (; full > 0xFFFFFFul; full >>= 1)
        value >>= 1;
    lcd_draw_bar(lcd, &box, (unsigned)(value * box.width * LCD_BAR_DOTS / full));
    return lcd_finish(lcd, 0);
}

