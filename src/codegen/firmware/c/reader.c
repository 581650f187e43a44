// ---- Reading the stored texts -----------------------------------------------------------------

typedef struct lcd_reader {
    lcd_offset at;
//@if huffman
    lcd_offset counts, phrases;
    uint8_t byte, bit;
//@end
//@if pairs
    // The second halves of the pairs that are being read.
    uint8_t depth;
    @phrase@ waiting[LCD_DEPTH];
//@end
} lcd_reader;

// How a reader is passed on: by its address, unless it fits in registers.
//@if pairs
typedef lcd_reader *lcd_lent_reader;
#define LCD_LEND(reader) (&(reader))
#define LCD_BORROW(reader) (reader)
//@else
typedef lcd_reader lcd_lent_reader;
#define LCD_LEND(reader) (reader)
#define LCD_BORROW(reader) (&(reader))
//@end

//@if huffman
static uint16_t lcd_phrases_word(lcd_offset at)
{
    return (uint16_t)(lcd_phrases_at(at) | (unsigned)lcd_phrases_at(at + 1) << 8);
}

// Reads one canonical Huffman code, and returns the number of its phrase.
static uint16_t lcd_read_code(lcd_reader *reader)
{
    uint16_t code = 0, shorter = 0;
    for (lcd_offset counts = reader->counts;; counts += 2) {
        uint16_t count = lcd_phrases_word(counts);
        if (!reader->bit) {
            reader->byte = lcd_texts_at(reader->at++);
            reader->bit = 0x80;
        }
        code = (uint16_t)(2 * code + ((reader->byte & reader->bit) != 0));
        reader->bit >>= 1;
        if (code < count)
            return (uint16_t)(shorter + code);
        code = (uint16_t)(code - count);
        shorter = (uint16_t)(shorter + count);
    }
}

static lcd_atom lcd_read(lcd_reader *reader)
{
    uint16_t phrase = reader->depth ? reader->waiting[--reader->depth] : lcd_read_code(reader);
    for (;;) {
        lcd_offset at = (lcd_offset)(reader->phrases + (lcd_offset)phrase * LCD_PHRASE_BYTES);
        uint16_t second = (uint16_t)(lcd_phrases_word(at + LCD_PHRASE_BYTES - 2) >> (16 - 4 * LCD_PHRASE_BYTES));
        phrase = lcd_phrases_word(at) & LCD_NO_PHRASE;
        if (second == LCD_NO_PHRASE)
            return (lcd_atom)phrase;
        reader->waiting[reader->depth++] = second;
    }
}
//@else
//@if pairs
static lcd_atom lcd_read(lcd_reader *reader)
{
    uint8_t phrase = reader->depth ? reader->waiting[--reader->depth] : lcd_texts_at(reader->at++);
    while (phrase >= LCD_ATOMS) {
        uint16_t pair = LCD_WORD(lcd_pairs + 2 * (phrase - LCD_ATOMS));
        reader->waiting[reader->depth++] = (uint8_t)(pair >> 8);
        phrase = (uint8_t)pair;
    }
    return phrase;
}
//@else
//@if short_atoms
static LCD_INLINE lcd_atom lcd_read(lcd_reader *reader)
{
    return lcd_texts_at(reader->at++);
}
//@else
static LCD_INLINE lcd_atom lcd_read(lcd_reader *reader)
{
    lcd_atom atom = 0;
    uint8_t byte;
    do {
        byte = lcd_texts_at(reader->at++);
        atom = (lcd_atom)(atom + byte);
    } while (byte == 0xFF);
    return atom;
}
//@end
//@end
//@end

// Goes to the start of a text. Returns 0 if there is no such text.
//@if huffman
static uint8_t lcd_open(lcd_reader *reader, unsigned message, unsigned language)
//@else
static LCD_INLINE uint8_t lcd_open(lcd_reader *reader, unsigned message, unsigned language)
//@end
{
    // As variables, since a compiler would warn of a comparison with a constant 0.
    unsigned messages = LCD_MESSAGES, languages = LCD_LANGUAGES;
    if (message >= messages || language >= languages)
        return 0;
//@if pairs
    reader->depth = 0;
//@end
//@if huffman
    const uint8_t *row = lcd_index + language * LCD_INDEX_ROW * LCD_OFFSET_BYTES;
    reader->counts = (lcd_offset)(lcd_follow(row) + 1);
    reader->phrases = (lcd_offset)(reader->counts + 2u * lcd_phrases_at(reader->counts - 1));
    reader->at = lcd_follow(row + (1 + message / LCD_INDEX_STEP) * LCD_OFFSET_BYTES);
    reader->byte = reader->bit = 0;
    for (uint8_t before = (uint8_t)(message % LCD_INDEX_STEP); before;)
        if (lcd_read(reader) == LCD_END)
            before--;
//@else
    reader->at = lcd_follow(lcd_index + (language * messages + message) * LCD_OFFSET_BYTES);
//@end
    return 1;
}

//@if fields
static const uint8_t *lcd_format(const lcd_box *field)
{
    return lcd_formats + field->format * LCD_FORMAT_BYTES;
}

// The width of the field that an atom stands for.
static uint8_t lcd_field_width(lcd_atom atom)
{
    @format@ format = (@format@)(atom - LCD_FIRST_FIELD);
    return LCD_BYTE(lcd_field_widths + format);
}

//@end
