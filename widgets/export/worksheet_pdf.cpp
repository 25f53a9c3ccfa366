// A worksheet as diagrams, one for each page.
#include "widgets/diagram/layout/page.h"
#include "widgets/export/worksheet.h"

namespace chartwright {
namespace {

class WorksheetSetter {
public:
    /// At 10 pt, on A4 with margins of 20 mm.
    static constexpr double scale = 10.0 / Typesetter::size;
    static constexpr double millimetre = pointsPerMillimetre / scale;
    static constexpr QRectF paper{-20 * millimetre, -20 * millimetre, 210 * millimetre, 297 * millimetre};
    static constexpr QSizeF room{170 * millimetre, 257 * millimetre};

    WorksheetSetter(const Worksheet& sheet, Typesetter& type) : sheet_(sheet), type_(type) {}

    std::vector<Frame> set() && {
        Page head(type_, room.width());
        head.row(head.text(sheet_.title, Tone::heading),
                 head.text(sheet_.showsSolution ? "Solution" : "Name: ______________________________"));
        head.rule(Tone::plain);
        head.paragraph(sheet_.instruction);
        head.skip(8);
        head.paragraph("Grammar", Tone::heading);
        add(std::move(head).finish(), 2);
        setGrammar();
        Page input(type_, room.width());
        input.skip(10);
        input.paragraph("Input", Tone::heading);
        input.paragraph(sheet_.input);
        add(std::move(input).finish(), 18);
        if (!sheet_.tableWords.empty()) {
            setTable();
        }
        for (std::size_t i = 0; i < sheet_.questions.size() && sheet_.tableWords.empty(); ++i) {
            setQuestion(i + 1, sheet_.questions[i]);
        }
        return std::move(pages_);
    }

private:
    /// On a new page, if it and what must `follow` it do not fit on this one.
    void add(const Diagram& block, double gap, double follows = 0) {
        if (y_ > 0 && y_ + block.bounds.bottom() + follows > room.height()) {
            pages_.emplace_back();
            y_ = 0;
        }
        pages_.back().diagram.include(block, {0, y_});
        y_ += block.bounds.bottom() + gap;
    }

    Diagram paragraph(const Phrase& text, double margin, double width, Tone tone = Tone::plain) const {
        Page page(type_, width);
        page.paragraph(text, tone);
        Diagram block;
        block.include(std::move(page).finish(), {margin, 0});
        return block;
    }

    void setGrammar() {
        const double widest = largestOf(sheet_.grammar, 120,
                                        [&](const Phrase& rule) { return type_.boxFor(rule).width() + 24; });
        const auto columns = std::max<std::size_t>(static_cast<std::size_t>(room.width() / widest), 1);
        const std::size_t rows = (sheet_.grammar.size() + columns - 1) / columns;
        const double width = room.width() / static_cast<double>(columns);
        for (std::size_t row = 0; row < rows; ++row) {
            Diagram block;
            for (std::size_t i = row, column = 0; i < sheet_.grammar.size(); i += rows, ++column) {
                block.include(paragraph(sheet_.grammar[i], width * static_cast<double>(column), width), {});
            }
            add(block, -2);
        }
    }

    void setTable() {
        const double side = std::min(room.width() / static_cast<double>(sheet_.tableWords.size()), 125.0);
        std::vector<Node> contents;
        double height = 64;
        for (const Question& question : sheet_.questions) {
            Phrase entries;
            for (const Phrase& entry : sheet_.solutionOf(question)) {
                entries += (entries.empty() ? "" : ", ") + entry;
            }
            contents.push_back(Page(type_, side).fitted({.lines = {entries}}, side));
            height = std::max(height, contents.back().box.height() + 22);
        }
        Diagram table;
        for (std::size_t i = 0; i < sheet_.questions.size(); ++i) {
            const Span cell = *sheet_.questions[i].cell;
            const QRectF box(side * (cell.end - 1), 24 + height * cell.start, side, height);
            const Phrase name(std::to_string(cell.start) + "," + std::to_string(cell.end), Face::note);
            table.add(Node{.box = box, .shape = Shape::cell});
            table.add(Node{.box = {box.topLeft(), type_.boxFor(name)}, .lines = {name}});
            contents[i].box.moveCenter(box.center() + QPointF(0, 8));
            table.add(contents[i]);
            if (cell.start == 0) {
                table.add(Node{.box = {box.left(), 0, side, 22},
                               .lines = {type_.elided(sheet_.tableWords[cell.end - 1], side - 4)}});
            }
        }
        add(table, 0);
    }

    void setQuestion(std::size_t number, const Question& question) {
        constexpr double margin = 28;
        constexpr double blankLine = 26;
        const double width = room.width() - margin;
        Page page(type_, width);
        page.paragraph(question.prompt);
        for (const Listing& given : question.given) {
            page.paragraph(given.inOneLine(), Tone::quiet);
        }
        Diagram block = paragraph(std::to_string(number) + ".", 0, margin, Tone::heading);
        block.include(std::move(page).finish(), {margin, 0});
        add(block, 2, 2 * blankLine);
        for (const Phrase& line : sheet_.solutionOf(question)) {
            add(paragraph(line, margin, width, Tone::action), 0);
        }
        for (std::size_t line = 0; line < Worksheet::roomFor(question) && !sheet_.showsSolution; ++line) {
            Diagram blank;
            blank.add(Link{straight({margin + 5, blankLine}, {room.width(), blankLine}), {Tone::quiet}});
            add(blank, 0);
        }
        y_ += 14;
    }

    const Worksheet& sheet_;
    Typesetter& type_;
    std::vector<Frame> pages_ = std::vector<Frame>(1);
    double y_ = 0;
};

} // namespace

std::string writePdf(const Worksheet& worksheet) {
    Typesetter type;
    Sheet sheet(WorksheetSetter(worksheet, type).set(), {}, worksheet.title);
    sheet.area = WorksheetSetter::paper;
    sheet.scale = WorksheetSetter::scale;
    return writePdf(sheet, type);
}

} // namespace chartwright
