// PDF through Cairo and Pango. Qt's writer cannot give back ligatures, Indic and Arabic text, or characters
// beyond 16 bits, when the text is searched or copied.
#include "engine/core/errors.h"
#include "widgets/diagram/painting/surface.h"
#include "widgets/export/export.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

namespace chartwright {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

class PdfSurface final : public Surface {
public:
    PdfSurface(cairo_t* cairo, Typesetter& type)
        : cairo_(cairo), type_(type),
          layout_(pango_cairo_create_layout(cairo), [](PangoLayout* layout) { g_object_unref(layout); }) {
        const Owned<cairo_font_options_t> unhinted(cairo_font_options_create(), cairo_font_options_destroy);
        cairo_font_options_set_hint_metrics(unhinted.get(), CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_hint_style(unhinted.get(), CAIRO_HINT_STYLE_NONE);
        PangoContext* context = pango_layout_get_context(layout_.get());
        pango_cairo_context_set_font_options(context, unhinted.get());
        pango_context_set_round_glyph_positions(context, 0);
        pango_layout_set_single_paragraph_mode(layout_.get(), 1);
        // Readers give back the letters of a right-to-left ligature in the wrong order.
        const Owned<PangoAttrList> attributes(pango_attr_list_new(), pango_attr_list_unref);
        pango_attr_list_insert(attributes.get(), pango_attr_font_features_new("liga=0"));
        pango_layout_set_attributes(layout_.get(), attributes.get());
    }

    void drawPath(const QPainterPath& path, const Ink& ink) override {
        for (int i = 0; i < path.elementCount(); ++i) {
            const QPainterPath::Element at = path.elementAt(i);
            if (at.isMoveTo()) {
                cairo_move_to(cairo_, at.x, at.y);
            } else if (at.isLineTo()) {
                cairo_line_to(cairo_, at.x, at.y);
            } else if (at.isCurveTo()) {
                const QPointF second = path.elementAt(i + 1);
                const QPointF end = path.elementAt(i + 2);
                cairo_curve_to(cairo_, at.x, at.y, second.x(), second.y(), end.x(), end.y());
            }
        }
        if (path.elementCount() > 2 && path.currentPosition() == QPointF(path.elementAt(0))) {
            cairo_close_path(cairo_);
        }
        if (ink.fill.alpha() != 0) {
            use(ink.fill);
            cairo_fill_preserve(cairo_);
        }
        if (ink.stroke.alpha() != 0) {
            const auto dashes = dashesOf(ink);
            use(ink.stroke);
            cairo_set_dash(cairo_, dashes.data(), static_cast<int>(dashes.size()), 0);
            cairo_set_line_width(cairo_, ink.width);
            cairo_set_line_join(cairo_, CAIRO_LINE_JOIN_ROUND);
            cairo_stroke(cairo_);
        }
        cairo_new_path(cairo_);
    }

    void drawText(const Lettering& line, const Ink& ink) override {
        type_.set(
            line.left, line.phrase, line.bold, [&](const Piece& piece, const QString& text, QPointF start) {
                const QFont& font = type_.fontOf(piece.face, line.bold);
                const Owned<PangoFontDescription> wanted(pango_font_description_new(),
                                                         pango_font_description_free);
                pango_font_description_set_family(wanted.get(),
                                                  font.families().join(',').toUtf8().constData());
                pango_font_description_set_absolute_size(wanted.get(), font.pixelSize() * PANGO_SCALE);
                // Other scripts have no italic, and a slanted copy is no substitute in print.
                pango_font_description_set_style(
                    wanted.get(), font.italic() && hasItalic(text) ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
                pango_font_description_set_weight(wanted.get(),
                                                  font.bold() ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
                pango_layout_set_font_description(layout_.get(), wanted.get());
                pango_layout_set_text(layout_.get(), text.toUtf8().constData(), -1);
                use(piece.face == Face::note ? ink.note : ink.text);
                for (const GSList* run = pango_layout_get_line_readonly(layout_.get(), 0)->runs; run;
                     run = run->next) {
                    show(*static_cast<PangoGlyphItem*>(run->data), start);
                }
            });
        cairo_new_path(cairo_);
    }

private:
    static bool hasItalic(const QString& text) {
        return std::ranges::all_of(text, [](QChar character) {
            return character.script() <= QChar::Script_Cyrillic && !character.isSurrogate();
        });
    }

    /// Draws from left to right, and moves `at` along. Cairo would write right-to-left text backwards, and
    /// readers would then take its letters for separate words.
    void show(const PangoGlyphItem& run, QPointF& at) {
        const char* text = pango_layout_get_text(layout_.get());
        const bool isRightToLeft = run.item->analysis.level % 2 == 1;
        const int count = run.glyphs->num_glyphs;
        const int* clusters = run.glyphs->log_clusters;
        for (int first = 0, end = 0; first < count; first = end) {
            while (end < count && (!isRightToLeft || clusters[end] == clusters[first])) {
                ++end;
            }
            PangoItem item = *run.item;
            std::vector<int> offsets(clusters + first, clusters + end);
            if (isRightToLeft) {
                item.offset += clusters[first];
                item.length = (first == 0 ? item.length : clusters[first - 1]) - clusters[first];
                item.num_chars = static_cast<int>(g_utf8_strlen(text + item.offset, item.length));
                std::ranges::fill(offsets, 0);
            }
            PangoGlyphString glyphs{end - first, run.glyphs->glyphs + first, offsets.data(), end - first};
            PangoGlyphItem part{&item, &glyphs};
            cairo_move_to(cairo_, at.x(), at.y());
            pango_cairo_show_glyph_item(cairo_, text, &part);
            at.rx() += pango_units_to_double(pango_glyph_string_get_width(&glyphs));
        }
    }

    void use(const QColor& colour) {
        cairo_set_source_rgb(cairo_, colour.redF(), colour.greenF(), colour.blueF());
    }

    cairo_t* cairo_;
    Typesetter& type_;
    Owned<PangoLayout> layout_;
};

cairo_status_t appendTo(void* bytes, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
}

} // namespace

std::string writePdf(const Sheet& sheet, Typesetter& type) {
    std::string bytes;
    const Owned<cairo_surface_t> file(
        cairo_pdf_surface_create_for_stream(appendTo, &bytes, sheet.size().width(), sheet.size().height()),
        cairo_surface_destroy);
    // pdflatex warns about a figure of a later version than its own.
    cairo_pdf_surface_restrict_to_version(file.get(), CAIRO_PDF_VERSION_1_5);
    cairo_pdf_surface_set_metadata(file.get(), CAIRO_PDF_METADATA_TITLE,
                                   Typesetter::printable(sheet.title).toUtf8().constData());
    cairo_pdf_surface_set_metadata(file.get(), CAIRO_PDF_METADATA_SUBJECT,
                                   Typesetter::printable(sheet.description).toUtf8().constData());
    // Without a date, the same figure has the same bytes.
    cairo_pdf_surface_set_metadata(file.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
    const Owned<cairo_t> cairo(cairo_create(file.get()), cairo_destroy);
    PdfSurface surface(cairo.get(), type);
    cairo_scale(cairo.get(), sheet.scale, sheet.scale);
    cairo_translate(cairo.get(), -sheet.area.left(), -sheet.area.top());
    for (const Frame& frame : sheet.frames) {
        drawOn(surface, frame.diagram, *sheet.theme, type, sheet.area);
        cairo_show_page(cairo.get());
    }
    cairo_surface_finish(file.get());
    for (const cairo_status_t status : {cairo_status(cairo.get()), cairo_surface_status(file.get())}) {
        if (status != CAIRO_STATUS_SUCCESS) {
            throw Error(std::string("cannot make the PDF: ") + cairo_status_to_string(status));
        }
    }
    return bytes;
}

} // namespace chartwright
