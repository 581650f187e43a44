// ---- Sharing out CGRAM -------------------------------------------------------------------------

// The order in which cells get a slot.
enum { LCD_RANK_SPARE, LCD_RANK_LOADED, LCD_RANK_NEW, LCD_RANK_LOOK_ALIKE, LCD_RANKS };

// A lost character costs more than a screen of look-alikes.
#define LCD_COST_OF_LOSS 256u

static const uint8_t *lcd_fallback(const lcd_state *lcd, uint8_t cell)
{
    return lcd_fallbacks + (lcd->wanted[cell] - LCD_FIRST_VARYING) * (1 + LCD_ATOM_BYTES);
}

static uint8_t lcd_is_among(const uint16_t *inks, uint8_t count, uint16_t ink)
{
    while (count--)
        if (*inks++ == ink)
            return 1;
    return 0;
}

static uint8_t lcd_rank(const lcd_state *lcd, uint8_t cell, uint16_t ink)
{
    if (cell >= LCD_CELLS)
        return LCD_RANK_SPARE;
    if (LCD_BYTE(lcd_fallback(lcd, cell)))
        return LCD_RANK_LOOK_ALIKE;
    return lcd_is_among(lcd->slots, LCD_SLOTS, ink) ? LCD_RANK_LOADED : LCD_RANK_NEW;
}

// What the screen costs under its ROM selection. With `gives_up`, cells that get no slot take their fallbacks.
static unsigned lcd_ration(lcd_state *lcd, uint8_t gives_up)
{
    uint16_t chosen[LCD_SLOTS];
    uint8_t count = 0, room = LCD_FREE_SLOTS;
    unsigned cost = 0;
//@if selections
    if (lcd->mode >= LCD_CGRAM_SELECTIONS * LCD_MODE_STEP)
        room = 0;
//@end
    for (uint8_t rank = 0; rank < LCD_RANKS; rank++) {
        for (uint8_t cell = 0; cell < LCD_ALL_CELLS; cell++) {
            uint16_t ink = lcd_ink(lcd, cell);
            if (ink < LCD_FIRST_GLYPH || lcd_rank(lcd, cell, ink) != rank || lcd_is_among(chosen, count, ink))
                continue;
            if (count < room) {
                chosen[count++] = ink;
                continue;
            }
            cost += rank == LCD_RANK_LOOK_ALIKE ? 1 : LCD_COST_OF_LOSS;
            if (gives_up)
                lcd->wanted[cell] = (lcd_cell)lcd_atom_at(lcd_fallback(lcd, cell) + 1);
        }
    }
    return cost;
}

//@if selections
static LCD_APART void lcd_select(lcd_state *lcd, uint8_t selection)
{
    lcd->mode = (uint8_t)(selection * LCD_MODE_STEP + lcd->mode % LCD_MODE_STEP);
    lcd->inks = lcd_inks + selection * (2 * (LCD_FIRST_UNSEEN - LCD_FIRST_VARYING));
//@if page_glyphs
    lcd->glyphs = lcd_glyphs;
//@end
}

//@end
// Makes the screen one that the chip can show, and returns the characters lost.
static uint8_t lcd_settle(lcd_state *lcd)
{
//@if selections
    uint8_t best = lcd->mode / LCD_MODE_STEP;
    lcd_select(lcd, best);
    unsigned least = lcd_ration(lcd, 0);
    for (uint8_t selection = 0; least && selection < LCD_SELECTIONS; selection++) {
        lcd_select(lcd, selection);
        unsigned cost = lcd_ration(lcd, 0);
        if (cost < least) {
            least = cost;
            best = selection;
        }
    }
    lcd_select(lcd, best);
//@end
    return (uint8_t)(lcd_ration(lcd, 1) / LCD_COST_OF_LOSS);
}

