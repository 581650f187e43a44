// ---- The rest of the chip ----------------------------------------------------------------------
//
// Each setting is kept in the state, so that waking and lcd_refresh() can send it again.

//@if own_glyphs
static void lcd_send_own_glyph(lcd_state *lcd, uint8_t index)
{
    lcd->values[0] = (uint8_t)((LCD_FREE_SLOTS + index) * LCD_SLOT_STEP);
    for (uint8_t row = 0; row < LCD_ROWS; row++)
        lcd->values[1 + row] = lcd->own_glyphs[index * LCD_ROWS + row];
    if (!lcd->power)
        lcd_run(lcd, lcd_upload);
}

int lcd_define(lcd_state *lcd, unsigned number, const uint8_t rows[8])
{
    if (number < 1 || number > LCD_OWN_GLYPHS || !rows)
        return -1;
    for (uint8_t row = 0; row < LCD_ROWS; row++) {
//@if mirrored
        uint8_t dots = 0;
        for (uint8_t bit = 0; bit < 5; bit++)
            dots = (uint8_t)(dots << 1 | (rows[row] >> bit & 1));
//@else
        uint8_t dots = rows[row] & 0x1F;
//@end
        lcd->own_glyphs[(number - 1) * LCD_ROWS + row] = dots;
    }
    lcd_send_own_glyph(lcd, (uint8_t)(number - 1));
    lcd_send(lcd);
    return 0;
}

//@end
//@if cells
// Writing moves the cursor, and on some chips hides it, so this follows all else that is sent.
static void lcd_send_cursor(lcd_state *lcd)
{
    uint8_t script = LCD_CURSOR_OFF;
    lcd->next_cell = LCD_NO_CELL;
    if (lcd->cursor != LCD_CURSOR_OFF && lcd_has_line(lcd, lcd->cursor_cell / LCD_COLUMNS))
        script = (uint8_t)(lcd->cursor + (lcd_seek(lcd, lcd->cursor_cell) ? LCD_CURSORS : 0));
    lcd_run_one_of(lcd, lcd_cursors, script);
    if (lcd->cursor == LCD_CURSOR_OFF)
        lcd->after_sending = 0;
}

int lcd_cursor(lcd_state *lcd, unsigned line, unsigned column, unsigned style)
{
    if (style >= LCD_CURSORS || !lcd_has_line(lcd, line) || column >= LCD_COLUMNS)
        return -1;
    lcd->cursor = (uint8_t)style;
    lcd->cursor_cell = (uint8_t)(line * LCD_COLUMNS + column);
    lcd->after_sending = lcd_send_cursor;
    lcd_send(lcd);
    return 0;
}

//@end
//@if contrast
static void lcd_send_contrast(lcd_state *lcd)
{
    lcd->values[0] = (uint8_t)(lcd->contrast - 1);
    if (lcd->contrast)
        lcd_run(lcd, lcd_set_contrast);
}

int lcd_contrast(lcd_state *lcd, unsigned level)
{
    if (level >= LCD_CONTRAST_STEPS)
        return -1;
    // 0 stands for the project's contrast, which initialisation sets.
    lcd->contrast = (uint8_t)(level + 1);
    lcd_send_contrast(lcd);
    lcd_send(lcd);
    return 0;
}

//@end
//@if symbols
static void lcd_send_symbols(lcd_state *lcd, uint8_t offset)
{
    lcd->values[0] = offset;
    lcd->values[1] = lcd->symbols[offset];
    if (!lcd->power)
        lcd_run(lcd, lcd_set_symbols);
}

int lcd_symbol(lcd_state *lcd, unsigned number, unsigned lamp)
{
    if (number < 1 || number > LCD_SYMBOLS || lamp >= LCD_SYMBOL_LAMPS)
        return -1;
    uint8_t row = (uint8_t)((number - 1) / LCD_SYMBOL_ROW), place = (uint8_t)((number - 1) % LCD_SYMBOL_ROW);
    uint8_t offset = place / LCD_SYMBOL_GROUP, *byte = &lcd->symbols[offset];
    uint8_t bit = LCD_BYTE(lcd_symbol_bits + row * LCD_SYMBOL_GROUP + place % LCD_SYMBOL_GROUP);
    // The symbols of a byte blink together, and clearing one leaves the others blinking.
    if (lamp == LCD_LAMP_OFF)
        *byte = (uint8_t)(*byte & ~bit & ~LCD_SYMBOL_BLINK ? *byte & ~bit : 0);
    else
        *byte = (uint8_t)((*byte & ~LCD_SYMBOL_BLINK) | bit | (lamp == LCD_LAMP_ON ? 0 : LCD_SYMBOL_BLINK));
    lcd_send_symbols(lcd, offset);
    lcd_send(lcd);
    return 0;
}

//@end
//@if static_icons
// Static icons show in standby too, but need the oscillator.
static void lcd_send_static_icons(lcd_state *lcd)
{
    for (uint8_t byte = 0; byte < sizeof lcd->static_icons; byte++)
        lcd->values[byte] = lcd->static_icons[byte];
    if (lcd->power <= LCD_POWER_STANDBY)
        lcd_run(lcd, lcd_set_static_icons);
}

int lcd_static_icon(lcd_state *lcd, unsigned number, unsigned lamp)
{
    if (number < 1 || number > LCD_STATIC_ICONS || lamp >= LCD_STATIC_ICON_LAMPS)
        return -1;
//@if icon_ram
    // Each byte of lit icons is followed by that of the blinking ones.
    uint8_t *bytes = &lcd->static_icons[(number - 1) / LCD_STATIC_ICON_GROUP * 2];
    uint8_t bit = LCD_BYTE(lcd_icon_bits + (number - 1) % LCD_STATIC_ICON_GROUP);
    bytes[0] = (uint8_t)(lamp != LCD_LAMP_OFF ? bytes[0] | bit : bytes[0] & ~bit);
    bytes[1] = (uint8_t)(lamp == LCD_LAMP_BLINKING ? bytes[1] | bit : bytes[1] & ~bit);
//@else
    lcd->static_icons[0] = LCD_BYTE(lcd_icon_bits + lamp);
//@end
    lcd_send_static_icons(lcd);
    lcd_send(lcd);
    return 0;
}

//@end
// Sends all that waits while the display is off.
static void lcd_catch_up(lcd_state *lcd)
{
//@if own_glyphs
    for (uint8_t index = 0; index < LCD_OWN_GLYPHS; index++)
        lcd_send_own_glyph(lcd, index);
//@end
//@if symbols
    for (uint8_t offset = 0; offset < sizeof lcd->symbols; offset++)
        lcd_send_symbols(lcd, offset);
//@end
//@if static_icons
    lcd_send_static_icons(lcd);
//@end
    lcd_send(lcd);
}

int lcd_power(lcd_state *lcd, unsigned power)
{
    if (power >= LCD_POWERS)
        return -1;
    lcd_run_one_of(lcd, lcd_powers, lcd->power = (uint8_t)power);
    lcd_catch_up(lcd);
    return 0;
}

void lcd_refresh(lcd_state *lcd)
{
//@if cells
    lcd_restart(lcd);
    for (uint8_t slot = 0; slot < LCD_SLOTS; slot++)
        lcd->slots[slot] = 0;
//@else
    lcd_run(lcd, lcd_start);
    lcd_change_all(lcd);
//@end
//@if modes
    lcd->shown_mode = 0;
//@end
//@if contrast
    lcd_send_contrast(lcd);
//@end
    if (lcd->power)
        lcd_run_one_of(lcd, lcd_powers, lcd->power);
    lcd_catch_up(lcd);
}
