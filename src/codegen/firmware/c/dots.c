// ---- The glass ---------------------------------------------------------------------------------
//
// Calls change `dots` and note where. lcd_send() then sends that part.

// Sends the dots that have changed.
static void lcd_send(lcd_state *lcd)
{
    if (lcd->batches | lcd->power)
        return;
    for (const uint8_t *at = lcd_strips; at < lcd_strips + sizeof lcd_strips;) {
        uint8_t page = LCD_BYTE(at++), x = LCD_BYTE(at++), end = LCD_BYTE(at++);
        uint8_t flags = LCD_BYTE(at++), to_page = LCD_BYTE(at++), to_column = LCD_BYTE(at++);
        if (x < lcd->changed_left)
            x = lcd->changed_left;
        if (end > lcd->changed_right)
            end = lcd->changed_right;
        if (x >= end || !(lcd->changed_pages >> page & 1))
            continue;
        lcd_write(flags, to_page);
        lcd_write(flags, (uint8_t)(to_column + x));
        for (const uint8_t *dots = &lcd->dots[page][x]; x < end; x++)
            lcd_write(flags | LCD_DATA, *dots++);
    }
    lcd->changed_pages = 0;
}

static void lcd_change_all(lcd_state *lcd)
{
    lcd->changed_pages = 0xFF;
    lcd->changed_left = 0;
    lcd->changed_right = LCD_WIDTH;
}

// Notes that the columns of a box from `x` up to `end` have changed.
static void lcd_change(lcd_state *lcd, const lcd_box *box, uint8_t x, uint8_t end)
{
    if (x >= end)
        return;
    if (!lcd->changed_pages || box->left + x < lcd->changed_left)
        lcd->changed_left = (uint8_t)(box->left + x);
    if (!lcd->changed_pages || box->left + end > lcd->changed_right)
        lcd->changed_right = (uint8_t)(box->left + end);
    for (uint8_t down = 0; down < LCD_LINE_PITCH << box->is_tall; down++)
        lcd->changed_pages |= (uint8_t)(1 << (box->line + down) / 8);
}

static void lcd_blank(lcd_state *lcd)
{
    for (unsigned byte = 0; byte < sizeof lcd->dots; byte++)
        ((uint8_t *)lcd->dots)[byte] = 0;
    lcd_change_all(lcd);
//@if fields
    lcd->field_count = 0;
//@end
}

// Sets one column of a box from dots with bit 0 on top, unless it lies outside.
static void lcd_column(lcd_state *lcd, const lcd_box *box, uint8_t x, @column@ column)
{
    uint8_t y = box->line;
    if (x >= box->width)
        return;
    for (uint8_t row = 0; row < LCD_LINE_PITCH; row++, column >>= 1) {
        for (uint8_t copy = 0; copy <= box->is_tall; copy++, y++) {
            uint8_t *dots = &lcd->dots[y / 8][box->left + x], bit = (uint8_t)(1 << y % 8);
            *dots = (uint8_t)(column & 1 ? *dots | bit : *dots & ~bit);
        }
    }
}

static lcd_offset lcd_glyph(lcd_atom atom)
{
    return lcd_follow(lcd_inks + (atom - LCD_FIRST_LISTED) * LCD_OFFSET_BYTES);
}

static uint8_t lcd_width(lcd_atom atom)
{
    return lcd_glyphs_at(lcd_glyph(atom));
}

// Returns the column behind the glyph. An `x` to the left of the box has wrapped round.
static uint8_t lcd_draw(lcd_state *lcd, const lcd_box *box, uint8_t x, lcd_atom atom)
{
    lcd_offset at = lcd_glyph(atom);
    for (uint8_t left = lcd_glyphs_at(at++); left; left--) {
        @column@ column = 0;
        for (uint8_t byte = 0; byte < (LCD_LINE_PITCH + 7) / 8; byte++)
            column = (@column@)(column << 8 | lcd_glyphs_at(at++));
        lcd_column(lcd, box, x++, column);
    }
    return x;
}

// Replaces the screen by the page that a reader has come to.
static void lcd_set_page(lcd_state *lcd, lcd_lent_reader reader)
{
    lcd_box box;
    uint8_t x = box.line = box.left = box.is_tall = 0;
//@if fields
    lcd_box *field = lcd->fields;
//@end
    box.width = LCD_WIDTH;
    lcd_blank(lcd);
    for (lcd_atom atom; (atom = lcd_read(LCD_BORROW(reader))) > LCD_NEXT_PAGE;) {
        if (atom <= LCD_BREAK_AT_LINE_FEED) {
            box.line = (uint8_t)(box.line + (box.is_tall ? 2 * LCD_LINE_PITCH : LCD_LINE_PITCH));
            x = box.is_tall = 0;
        } else if (atom == LCD_TALL) {
            box.is_tall = 1;
        } else if (atom < LCD_FIRST_INKED) {
            if (atom >= LCD_FIRST_SKIP)
                x = (uint8_t)(x + atom - LCD_FIRST_SKIP + 1);
        } else if (atom < LCD_FIRST_UNSEEN) {
            x = lcd_draw(lcd, &box, x, atom);
//@if fields
        } else if (atom >= LCD_FIRST_FIELD) {
            lcd->field_count++;
            field->format = (@format@)(atom - LCD_FIRST_FIELD);
            field->line = box.line;
            field->is_tall = box.is_tall;
            field->left = x;
            field->width = lcd_field_width(atom);
            x = (uint8_t)(x + field++->width);
//@end
        }
    }
    lcd_send(lcd);
}

static uint8_t lcd_has_line(const lcd_state *lcd, unsigned line)
{
    (void)lcd;
    return line < LCD_LINES;
}

static void lcd_erase(lcd_state *lcd, const lcd_box *box, uint8_t x, uint8_t end)
{
    lcd_change(lcd, box, x, end);
    for (; x < end; x++)
        lcd_column(lcd, box, x, 0);
}

// Draws a bar that is `dots` long.
static void lcd_draw_bar(lcd_state *lcd, const lcd_box *box, unsigned dots)
{
    lcd_erase(lcd, box, 0, box->width);
    for (uint8_t x = 0; x < dots; x++)
        lcd_column(lcd, box, x, LCD_BAR_COLUMN);
}

