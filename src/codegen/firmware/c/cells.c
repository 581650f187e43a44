// ---- The glass ---------------------------------------------------------------------------------
//
// Calls change `wanted`, an atom for each cell. lcd_send() then brings the chip into line with it.

#define LCD_CELLS (LCD_LINES * LCD_COLUMNS)
// The cells behind the last line keep CGRAM slots for the characters of fields.
#define LCD_ALL_CELLS (LCD_CELLS + LCD_SPARE_CELLS)

// Brings the address counter to a cell, and returns the flags for the chip that has it.
static uint8_t lcd_seek(lcd_state *lcd, uint8_t cell)
{
    uint8_t run = 0, place = cell;
    for (; place >= LCD_RUN; place = (uint8_t)(place - LCD_RUN))
        run++;
//@if pair
    uint8_t chip = LCD_SECOND_CHIP_RUNS >> run & 1 ? LCD_SECOND_CHIP : 0;
//@else
    uint8_t chip = 0;
//@end
//@if heights
    run = (uint8_t)(run + lcd->shown_mode % LCD_MODE_STEP * LCD_RUNS);
//@end
//@if backwards
    place = (uint8_t)(LCD_RUN - 1 - place);
//@end
    uint8_t counter = lcd->next_cell;
//@if backwards
    lcd->next_cell = (uint8_t)(cell - 1);
//@else
    lcd->next_cell = (uint8_t)(cell + 1);
//@end
    if (counter != cell || !place)
        lcd_write(chip, (uint8_t)(LCD_BYTE(lcd_addresses + run) + place));
    return chip;
}

static LCD_APART void lcd_put(lcd_state *lcd, uint8_t cell, uint8_t code)
{
    if (lcd->shown[cell] == code)
        return;
    lcd->shown[cell] = code;
    lcd_write(lcd_seek(lcd, cell) | LCD_DATA, code);
}

// Brings a glyph into a slot, after blanking the cells that show the old one.
static void lcd_load(lcd_state *lcd, uint8_t slot, uint16_t ink)
{
    uint8_t *value = lcd->values;
    lcd->slots[slot] = ink;
    *value++ = (uint8_t)(slot * LCD_SLOT_STEP);
    // The pieces of a bar are not stored: the low byte of such an ink is each of its rows.
//@if page_glyphs
    for (uint8_t row = LCD_ROWS; row; row--)
        *value++ = ink < LCD_FIRST_STORED_GLYPH ? (uint8_t)ink : LCD_BYTE(lcd->glyphs + (ink++ - LCD_FIRST_STORED_GLYPH));
//@else
    lcd_offset at = (lcd_offset)((lcd_offset)(ink - LCD_FIRST_STORED_GLYPH) * LCD_GLYPH_STEP);
    for (uint8_t row = LCD_ROWS; row; row--)
        *value++ = ink < LCD_FIRST_STORED_GLYPH ? (uint8_t)ink : lcd_glyphs_at(at++);
//@end
    for (uint8_t cell = 0; cell < LCD_CELLS; cell++)
        if (lcd->shown[cell] == slot)
            lcd_put(lcd, cell, LCD_BLANK);
    lcd_run(lcd, lcd_upload);
}

// What shows a cell under the ROM selection: a code, or from LCD_FIRST_GLYPH on a glyph for CGRAM.
static uint16_t lcd_ink(const lcd_state *lcd, uint8_t cell)
{
    lcd_cell atom = lcd->wanted[cell];
    if (atom < LCD_FIRST_LISTED)
        return atom;
//@if selections
    if (atom < LCD_FIRST_VARYING)
        return LCD_BYTE(lcd_codes + (atom - LCD_FIRST_LISTED));
    return LCD_WORD(lcd->inks + 2 * (atom - LCD_FIRST_VARYING));
//@else
    return LCD_WORD(lcd_inks + 2 * (atom - LCD_FIRST_LISTED));
//@end
}

//@if modes
// Another ROM or other heights change what codes mean or where they appear, so the screen is blanked first.
static void lcd_switch(lcd_state *lcd)
{
    if (lcd->shown_mode == lcd->mode)
        return;
    for (uint8_t cell = 0; cell < LCD_CELLS; cell++)
        lcd_put(lcd, cell, LCD_BLANK);
    lcd->shown_mode = lcd->mode;
    uint16_t values = LCD_WORD(lcd_modes + 2 * lcd->mode);
    lcd->values[0] = (uint8_t)values;
    lcd->values[1] = (uint8_t)(values >> 8);
    lcd_run(lcd, lcd_mode);
}

//@end
// Sends what has changed. The first pass finds the slots that must stay, and the second does the work.
static void lcd_send(lcd_state *lcd)
{
    uint8_t taken = 0;
    if (lcd->batches | lcd->power)
        return;
//@if modes
    lcd_switch(lcd);
//@end
    for (uint8_t pass = 0; pass < 2; pass++) {
//@if backwards
        for (uint8_t cell = LCD_ALL_CELLS - 1; cell != LCD_NO_CELL; cell--) {
//@else
        for (uint8_t cell = 0; cell < LCD_ALL_CELLS; cell++) {
//@end
            uint16_t ink = lcd_ink(lcd, cell);
            uint8_t code = (uint8_t)ink, is_glyph = (uint8_t)(ink / LCD_FIRST_GLYPH), bit = 1;
            if (is_glyph) {
                for (code = 0; code < LCD_SLOTS && lcd->slots[code] != ink; code++)
                    bit = (uint8_t)(bit << 1);
                if (pass && code == LCD_SLOTS) {
                    for (code = 0, bit = 1; taken & bit; code++)
                        bit = (uint8_t)(bit << 1);
                    lcd_load(lcd, code, ink);
                }
                taken |= bit;
            }
            if (pass && cell < LCD_CELLS)
                lcd_put(lcd, cell, code);
        }
    }
    if (lcd->after_sending)
        lcd->after_sending(lcd);
    // Your own commands may move the address counter.
    lcd->next_cell = LCD_NO_CELL;
}

static LCD_APART void lcd_blank(lcd_state *lcd)
{
    for (uint8_t cell = 0; cell < LCD_ALL_CELLS; cell++)
        lcd->wanted[cell] = LCD_SPACE;
//@if modes
    lcd->mode = 0;
//@end
//@if selections
    // Only lcd_select() names the whole tables, so firmware that only shows pages does not link them.
    lcd->inks = lcd_page_inks;
//@end
//@if page_glyphs
    lcd->glyphs = lcd_page_glyphs;
//@end
//@if fields
    lcd->field_count = 0;
//@end
}

// Initialises the chip, and notes what it then shows.
static void lcd_restart(lcd_state *lcd)
{
    lcd_run(lcd, lcd_start);
    for (uint8_t cell = 0; cell < LCD_CELLS; cell++)
        lcd->shown[cell] = LCD_CLEARED;
}

// Replaces the screen by the page that a reader has come to.
static void lcd_set_page(lcd_state *lcd, lcd_lent_reader reader)
{
    uint8_t line = 0, cell = 0;
//@if fields
    lcd_box *field = lcd->fields;
//@end
    lcd_blank(lcd);
    for (lcd_atom atom; (atom = lcd_read(LCD_BORROW(reader))) > LCD_NEXT_PAGE;) {
        if (atom <= LCD_BREAK_AT_LINE_FEED) {
            cell = line = (uint8_t)(line + LCD_COLUMNS);
        } else if (atom < LCD_FIRST_INKED) {
            if (atom >= LCD_FIRST_SKIP)
                cell = (uint8_t)(cell + atom - LCD_FIRST_SKIP + 1);
        } else if (atom < LCD_FIRST_UNSEEN) {
            lcd->wanted[cell++] = (lcd_cell)atom;
//@if modes
        } else if (atom >= LCD_FIRST_MODE) {
            lcd->mode = (uint8_t)(atom - LCD_FIRST_MODE);
//@end
//@if fields
        } else if (atom >= LCD_FIRST_FIELD) {
            lcd->field_count++;
            field->format = (@format@)(atom - LCD_FIRST_FIELD);
            field->line = line;
            field->left = (uint8_t)(cell - line);
            field->width = lcd_field_width(atom);
            cell = (uint8_t)(cell + field++->width);
//@end
        }
    }
    lcd_send(lcd);
}

// Whether the glass has a line. One that is twice as high pushes the last off.
static uint8_t lcd_has_line(const lcd_state *lcd, unsigned line)
{
//@if heights
    return line < LCD_LINES && LCD_BYTE(lcd_addresses + lcd->mode % LCD_MODE_STEP * LCD_RUNS + line) != 0;
//@else
    (void)lcd;
    return line < LCD_LINES;
//@end
}

static uint8_t lcd_width(lcd_atom atom)
{
    (void)atom;
    return 1;
}

static void lcd_draw(lcd_state *lcd, const lcd_box *box, uint8_t x, lcd_atom atom)
{
    lcd->wanted[(uint8_t)(box->line + box->left + x)] = (lcd_cell)atom;
}

static void lcd_erase(lcd_state *lcd, const lcd_box *box, uint8_t x, uint8_t end)
{
    for (; x < end; x++)
        lcd_draw(lcd, box, x, LCD_SPACE);
}

// Draws a bar that is `dots` long.
static void lcd_draw_bar(lcd_state *lcd, const lcd_box *box, unsigned dots)
{
    for (uint8_t x = 0; x < box->width; x++) {
        uint8_t piece = (uint8_t)(dots < LCD_BAR_DOTS ? dots : LCD_BAR_DOTS);
        lcd_draw(lcd, box, x, lcd_atom_at(lcd_bar_pieces + piece * LCD_ATOM_BYTES));
        dots -= piece;
    }
}

