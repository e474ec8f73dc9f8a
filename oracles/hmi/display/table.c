/* This file draws the table display (8.3.13). The cells lie in RAM row by row. */
#include "oracles/hmi/display/display.h"

enum { FIXED_SPACING = 0x80, HAS_FORMATS = 0x40, NO_BORDER = 0x20, ENCODING_MASK = 0x0F };
enum { FORMAT_WORDS = 2, LAST_NUMBER = 0x06, TIME = 0x10, DASHED_TIME, DATE_AND_TIME };

struct table {
    struct hmi_view *view;
    const struct pnl_object *variable;
    struct pnl_box area;
    uint32_t format;
    struct hmi_pen pen;
    uint8_t words[UINT8_MAX];   /* of a cell, by column */
    uint32_t starts[UINT8_MAX]; /* the VP of each cell of row 0 */
    uint32_t row_words;
};

static void measure(struct table *table)
{
    uint32_t columns = uv_field(table->variable, UV_F_COLUMNS);
    uint32_t each = uv_field(table->variable, UV_F_CELL_WORDS);
    uint32_t vp = uv_field(table->variable, UV_F_VP);
    if (each == 0) {
        pnl_hmi_view_bytes(table->view, vp, table->words, columns);
        vp += (columns + 1) / 2;
    }
    for (size_t i = 0; i < columns; i++) {
        table->words[i] = each > 0 ? (uint8_t)each : table->words[i];
        table->starts[i] = vp + table->row_words;
        table->row_words += table->words[i];
    }
}

static void add_time(struct hmi_letters *letters, const uint8_t *bytes, size_t length,
                     uint8_t format, uint8_t count)
{
    static const char *const date_joints[] = {"", "", "-", "-", " ", ":", ":"};
    count = format == DATE_AND_TIME ? PNL_COUNT(date_joints) : count;
    for (size_t i = 0; i < count && i < length; i++) {
        const char *joint = format == DATE_AND_TIME ? date_joints[i] : format == TIME ? ":" : "-";
        pnl_hmi_add_ascii(letters, "%s%02X", i == 0 ? "" : joint, bytes[i]);
    }
}

static void read_cell(struct table *table, uint32_t vp, uint32_t words, struct hmi_letters *letters,
                      struct hmi_pen *pen)
{
    uint8_t bytes[2 * UINT8_MAX];
    uint8_t head[2 * FORMAT_WORDS] = {0xFF};
    if (table->format & HAS_FORMATS) {
        pnl_hmi_view_bytes(table->view, vp, head, sizeof head);
        pen->colour = pnl_load(head + 2, 2);
        vp += FORMAT_WORDS;
        words = words > FORMAT_WORDS ? words - FORMAT_WORDS : 0;
    }
    size_t length = 2 * (size_t)words;
    pnl_hmi_view_bytes(table->view, vp, bytes, length);
    if (head[0] <= LAST_NUMBER && words > 0) {
        pnl_hmi_add_number(letters, table->view->hmi,
                           pnl_hmi_view_number(table->view, vp, pnl_hmi_sized_form(head[0])),
                           head[1] >> 4, head[1] & 0x0F);
    } else if (head[0] >= TIME && head[0] <= DATE_AND_TIME) {
        add_time(letters, bytes, length, head[0], head[1]);
    } else {
        pnl_hmi_add_text(letters, bytes, length,
                         (enum hmi_encoding)(table->format & ENCODING_MASK));
    }
}

/* The next row or column to show. The first is a header, which may stay when the rest scroll. */
static uint32_t next_shown(const struct table *table, int64_t after, enum uv_field first,
                           enum uv_field header)
{
    bool is_header = after < 0 && uv_field(table->variable, header) == 0;
    return is_header ? 0 : (uint32_t)pnl_later(after + 1, uv_field(table->variable, first));
}

/* A cell is as wide as its words would be as text, and has a pixel of border all round. */
static void draw_row(struct table *table, uint32_t row, int top)
{
    struct hmi_view *view = table->view;
    struct pnl_brush border = pnl_hmi_brush(uv_field(table->variable, UV_F_BORDER_COLOR));
    int word_width =
        (table->format & ENCODING_MASK) == HMI_UNICODE ? table->pen.wide : 2 * table->pen.narrow;
    int left = table->area.left;
    for (uint32_t column = next_shown(table, -1, UV_F_FIRST_COLUMN, UV_F_ROW_HEADER);
         column < uv_field(table->variable, UV_F_COLUMNS) && left < table->area.right;
         column = next_shown(table, column, UV_F_FIRST_COLUMN, UV_F_ROW_HEADER)) {
        struct hmi_letters letters = {0};
        struct hmi_pen pen = table->pen;
        struct pnl_box cell = {left, top, left + table->words[column] * word_width + 1,
                               top + pen.height + 1};
        cell = pnl_box_overlap(cell, table->area);
        read_cell(table, table->starts[column] + row * table->row_words, table->words[column],
                  &letters, &pen);
        pnl_buffer_add(&view->text, "\t", left == table->area.left ? 0 : 1);
        pnl_hmi_write(view, &letters, &pen, (struct pnl_point){left + 1, top + 1},
                      (struct pnl_box){left + 1, top + 1, cell.right - 1, top + 1});
        if (!(table->format & NO_BORDER)) {
            pnl_outline(view->raster, cell, &border);
        }
        left = cell.right;
    }
}

void pnl_hmi_draw_table(struct hmi_view *view, const struct pnl_object *variable)
{
    uint32_t format = uv_field(variable, UV_F_FORMAT);
    struct table table = {view, variable, pnl_hmi_box(variable, UV_F_AREA), format,
                          .pen = pnl_hmi_pen(uv_field(variable, UV_F_COLOR),
                                             (enum hmi_encoding)(format & ENCODING_MASK),
                                             (int)uv_field(variable, UV_F_FONT_WIDTH),
                                             (int)uv_field(variable, UV_F_FONT_HEIGHT),
                                             format & FIXED_SPACING)};
    measure(&table);
    int top = table.area.top;
    for (uint32_t row = next_shown(&table, -1, UV_F_FIRST_ROW, UV_F_COLUMN_HEADER);
         row < uv_field(variable, UV_F_ROWS) && top + table.pen.height <= table.area.bottom &&
         table.starts[0] + row * table.row_words < view->hmi->ram_words;
         row = next_shown(&table, row, UV_F_FIRST_ROW, UV_F_COLUMN_HEADER)) {
        pnl_buffer_add(&view->text, "\n", top == table.area.top ? 0 : 1);
        draw_row(&table, row, top);
        top += table.pen.height + 1;
    }
}
