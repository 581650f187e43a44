// ---- Fields ------------------------------------------------------------------------------------

//@if fields
// Fills each field of a name through `set`, and returns the most characters that one of them lost.
static int lcd_fill_each(lcd_state *lcd, unsigned name, int (*set)(lcd_state *, const lcd_box *, const void *), const void *value)
{
    @field_count@ count = lcd->field_count;
    const lcd_box *field = lcd->fields;
    int most = -1;
    for (@field_count@ left = count; left; left--, field++) {
        int lost = LCD_WORD(lcd_format(field)) == name ? set(lcd, field, value) : -1;
        if (lost > most)
            most = lost;
        // A label in a field brings no fields of its own.
        lcd->field_count = count;
    }
    return most < 0 ? most : lcd_finish(lcd, most);
}

static int lcd_set_value(lcd_state *lcd, const lcd_box *field, const void *value)
{
    return lcd_set_aligned(lcd, field, LCD_BYTE(lcd_format(field) + LCD_FORMAT_STYLE) & LCD_STYLE_ALIGN, (const lcd_source *)value);
}

int lcd_fill(lcd_state *lcd, unsigned field, const char *text)
{
    lcd_source source;
    return lcd_fill_each(lcd, field, lcd_set_value, lcd_from_string(&source, text));
}

int lcd_fill_label(lcd_state *lcd, unsigned field, unsigned message, unsigned language)
{
    lcd_source source;
    return lcd_from_label(&source, message, language) ? lcd_fill_each(lcd, field, lcd_set_value, &source) : -1;
}

typedef struct lcd_number {
    unsigned long size;
    uint8_t decimals, is_negative;
} lcd_number;

// Writes the digits of a number backwards from `at`, with the precision of a format. Returns their start.
static char *lcd_write_digits(char *at, lcd_number *number, uint8_t style, uint8_t precision)
{
    uint8_t base = style & LCD_STYLE_HEX ? 16 : style & LCD_STYLE_OCTAL ? 8 : 10;
    uint8_t decimals = number->decimals, least = precision, written = 0, dropped = 0;
    unsigned long size = number->size;
    if (precision & LCD_PRECISION_DECIMALS) {
        least = 0;
        for (precision &= LCD_PRECISION_DECIMALS - 1; decimals > precision; decimals--, size /= 10)
            dropped = (uint8_t)(size % 10);
        size += dropped >= 5;
        for (; decimals < precision; decimals++, written++)
            *--at = '0';
    }
    if (!size)
        number->is_negative = 0;
    for (; size || written <= decimals || written < least; written++, size /= base) {
        uint8_t digit = (uint8_t)(size % base);
        if (decimals && written == decimals)
            *--at = '.';
        *--at = (char)(digit < 10 ? '0' + digit : (style & LCD_STYLE_CAPITALS ? 'A' : 'a') + digit - 10);
    }
    return at;
}

static int lcd_set_number(lcd_state *lcd, const lcd_box *field, const void *value)
{
    // Room for 22 octal digits, the zeros that a precision adds, a point and a sign.
    char text[22 + LCD_MOST_DECIMALS + 3], *end = text + sizeof text - 1;
    lcd_number number = *(const lcd_number *)value;
    lcd_source source, ahead;
    uint8_t style = LCD_BYTE(lcd_format(field) + LCD_FORMAT_STYLE), cells = field->width / LCD_DIGIT_WIDTH, lost = 0;
    char *at = lcd_write_digits(end, &number, style, LCD_BYTE(lcd_format(field) + LCD_FORMAT_PRECISION));
    uint8_t has_sign = number.is_negative || style & LCD_STYLE_PLUS;
    *end = 0;
    while (style & LCD_STYLE_ZEROS && end - at + has_sign < cells && at > text + 1)
        *--at = '0';
    if (has_sign)
        *--at = number.is_negative ? '-' : '+';
    // Part of a number would read as another number.
    if (lcd_width_of(lcd_from_string(&ahead, at)) > field->width)
        for (lost = (uint8_t)(end - at), at = end; end - at < cells && at > text;)
            *--at = '?';
    int unshown = lcd_set_aligned(lcd, field, style & LCD_STYLE_NUMBER_LEFT ? LCD_ALIGN_LEFT : LCD_ALIGN_RIGHT, lcd_from_string(&source, at));
    return lost ? lost : unshown;
}

int lcd_fill_number(lcd_state *lcd, unsigned field, long value, unsigned decimals)
{
    lcd_number number;
    number.size = value < 0 ? 0 - (unsigned long)value : (unsigned long)value;
    number.decimals = (uint8_t)decimals;
    number.is_negative = value < 0;
    return decimals <= LCD_MOST_DECIMALS ? lcd_fill_each(lcd, field, lcd_set_number, &number) : -1;
}
//@else
// The project has no fields.
int lcd_fill_number(lcd_state *lcd, unsigned field, long value, unsigned decimals)
{
    (void)lcd;
    (void)field;
    (void)value;
    (void)decimals;
    return -1;
}

int lcd_fill(lcd_state *lcd, unsigned field, const char *text)
{
    (void)text;
    return lcd_fill_number(lcd, field, 0, 0);
}

int lcd_fill_label(lcd_state *lcd, unsigned field, unsigned message, unsigned language)
{
    (void)message;
    (void)language;
    return lcd_fill_number(lcd, field, 0, 0);
}
//@end

