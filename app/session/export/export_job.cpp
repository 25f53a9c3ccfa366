#include "app/session/export/export_job.h"

#include "app/session/export/forest_json.h"
#include "app/session/export/warnings.h"
#include "engine/core/text/unicode.h"
#include "engine/formats/trees/brackets.h"
#include "engine/teaching/comparison.h"
#include "widgets/figures/labels.h"

#include <QFileInfo>

#include <charconv>

namespace chartwright {
namespace {

constexpr std::size_t mostFrames = 2000;

struct TooLarge : Error {
    using Error::Error;
};

/// One sentence for a reader who cannot see it.
std::string descriptionOf(const ExportJob& job, const Frame& last) {
    const Recording& recording = *job.recording;
    const std::string summary = job.view->summary.substr(0, job.view->summary.find_first_of(".;"));
    const std::string state = last.step < recording.end() ? "at step " + groupDigits(last.step) + " of " +
                                                                groupDigits(recording.end() - 1)
                                                          : "which has " + recording.verdict();
    if (const Diagram& tree = last.diagram;
        tree.structure == Structure::tree && !tree.nodes.empty() && !tree.nodes[0].lines.empty()) {
        std::vector<Phrase> children;
        for (const Link& link : tree.links) {
            if (link.from == 0 && !tree.nodes[link.to].lines.empty()) {
                children.push_back(tree.nodes[link.to].lines[0]);
            }
        }
        return "A tree for “" + job.inputText + "”, with the root " + tree.nodes[0].lines[0].text() +
               (children.empty() ? "" : " over " + listOf(children, 6).text()) + ".";
    }
    return summary + ", for “" + job.inputText + "”, " + state + ".";
}

std::vector<StepNo> stepsOf(const ExportJob& job, const Options& options) {
    const Recording& recording = *job.recording;
    const std::string range =
        options.has(stepsOption) || job.format->extension != "html" ? options[stepsOption] : "all";
    if (range.empty()) {
        return {std::min(readStep(options[stepOption]), recording.end())};
    }
    if (!job.format->has(stepsOption)) {
        throw Error("a range of steps needs a .pdf, .tex or .html file");
    }
    const auto ends = splitAt(range == "all" ? "1-end" : range, '-');
    if (ends.size() != 2 || std::min(readStep(ends[0]), recording.end()) > readStep(ends[1])) {
        throw Error("--steps must be like 10-25, 10-end or all");
    }
    const StepNo last = std::min(readStep(ends[1]), recording.end());
    std::vector<StepNo> steps{std::min(readStep(ends[0]), last)};
    while (steps.back() < last) {
        if (steps.size() == mostFrames) {
            throw Error("that is more than " + counted(mostFrames, "picture") +
                        "; narrow it with --steps or --by-item");
        }
        steps.push_back(std::min(last, options[byItemOption] ? recording.trace().nextMajor(steps.back())
                                                             : steps.back() + 1));
    }
    return steps;
}

std::string treesOf(const ExportJob& job, const Options& options, const Budget& budget) {
    const std::size_t best = job.viewOptions[bestOption];
    const std::size_t first = best > 0 ? 0 : std::max<std::size_t>(job.viewOptions[rankOption], 1) - 1;
    std::string text;
    for (std::size_t rank = first; rank < std::max(first + 1, best); ++rank) {
        const auto derivation = job.recording->derivation(rank, budget);
        if (!derivation) {
            break;
        }
        Tree tree = job.recording->run().treeOf(*derivation);
        escapeBrackets(tree, options[bracketsOption]);
        text += tree.bracketed() + "\n";
    }
    if (text.empty()) {
        throw Error("there is no such tree to write: " + job.recording->verdict());
    }
    return text;
}

} // namespace

bool FileFormat::has(const std::string& name) const {
    return std::ranges::count(options, name, &OptionSpec::name) > 0;
}

std::span<const FileFormat> fileFormats() {
    const auto picture = [](std::vector<OptionSpec> more) {
        more.insert(more.end(), {stepOption, selectOption, openOption, markOption, fontOption, fontSizeOption,
                                 coloursOption});
        return more;
    };
    static const std::vector<FileFormat> formats{
        {"pdf", "PDF", picture({widthOption, heightOption, stepsOption, byItemOption})},
        {"svg", "SVG", picture({widthOption, heightOption})},
        {"png", "PNG", picture({widthOption, heightOption, dpiOption})},
        {"tex", "LaTeX",
         picture({widthOption, heightOption, stepsOption, byItemOption, fragmentOption, treePackageOption})},
        {"dot", "Graphviz DOT", picture({})},
        {"html",
         "Web page with a slider",
         {stepsOption, byItemOption, selectOption, openOption, markOption, fontOption, coloursOption}},
        {"json", "The forest as JSON", {}},
        {"txt", "Trees in brackets", {bracketsOption}}};
    return formats;
}

const FileFormat& formatOf(const std::string& fileName) {
    const std::string extension =
        QFileInfo(QString::fromStdString(fileName)).suffix().toLower().toStdString();
    std::vector<std::string> known;
    for (const FileFormat& format : fileFormats()) {
        if (format.extension == extension) {
            return format;
        }
        known.push_back("." + format.extension);
    }
    throw Error(fileName + ": the name must end in one of " + joined(known, " "));
}

const std::vector<OptionSpec>& exportOptions() {
    static const std::vector<OptionSpec> specs = [] {
        std::vector<OptionSpec> all = sheetOptions();
        all.insert(all.end(), {stepOption, stepsOption, byItemOption, selectOption, openOption, markOption,
                               bracketsOption});
        return all;
    }();
    return specs;
}

std::map<std::string, std::size_t> openedStubsOf(const Options& options) {
    std::map<std::string, std::size_t> opened;
    for (const std::string& stub : splitAt(options[openOption], ',')) {
        ++opened[stub];
    }
    opened.erase("");
    return opened;
}

StepNo readStep(const std::string& text) {
    StepNo step = never;
    const char* const last = text.data() + text.size();
    if (text != "end" && (text.empty() || std::from_chars(text.data(), last, step).ptr != last)) {
        throw Error("a step is a number or 'end', not '" + text + "'");
    }
    return step;
}

ExportJob ExportJob::in(const FileFormat& other) const {
    ExportJob job = *this;
    job.format = &other;
    job.options = {};
    for (const auto& [name, value] : options.values()) {
        if (other.has(name) && !value.empty()) {
            job.options.setNamed(name, value);
        }
    }
    return job;
}

Typesetter ExportJob::typesetter() const {
    const bool isTalk = options.has(stepsOption) || format->extension == "html";
    if (format->extension == "tex") {
        return Typesetter::forTex(texFamilyOf(options, isTalk));
    }
    return Typesetter(Sheet::familyOf(options, isTalk));
}

Proof ExportJob::layOut(Typesetter& type, const Budget& budget, bool needsNames) const {
    const Options all = options.resolved(exportOptions(), "export");
    const auto steps = stepsOf(*this, all);
    Options print = options.restrictedTo(sheetOptions());
    if (format->extension == "tex" && steps.size() > 1 && !print.has(widthOption)) {
        print.set(widthOption, "slide");
    }
    ViewState viewState{.selected = findItem(recording->run(), all[selectOption]),
                        .opened = openedStubsOf(all)};
    if (all.has(markOption)) {
        viewState.marked = Comparison(recording, all[markOption], budget).sides()[0].isOwn;
    }
    const Room room = Sheet::roomOf(print);
    // A page of text is set at its full lettering.
    viewState.width = std::min(room.width * (print.has(fontSizeOption) ? 1 : 0.75), 1.5 * viewState.width);

    Subject subject{recording, viewOptions, &type, budget, room, true};
    Tidying tidying(*recording, edits);
    tidying.prepare(subject, view->offers(collapseOption));
    const auto figure = view->figureOf(std::move(subject));
    PartNames names;
    const Labels labels(*recording, figure->options()[marksOption]);
    std::vector<Frame> frames;
    for (const StepNo step : steps) {
        budget.check();
        viewState.step = step;
        frames.push_back({figure->draw(viewState), step, labels.narrate(step).sentence});
        // On paper a stub or a link is only a remark.
        for (Node& node : frames.back().diagram.nodes) {
            if (node.look.tone == Tone::action && node.shape != Shape::cell) {
                node.look.tone = Tone::quiet;
                node.shape = Shape::text;
            }
        }
        if (!edits.empty() || (needsNames && step == steps.back())) {
            names = tidying.apply(frames.back().diagram, type);
        }
    }
    Sheet sheet(std::move(frames), print, view->title + " of “" + inputText + "”");
    sheet.description = descriptionOf(*this, sheet.frames.back());
    // TeX cannot count past 5.7 m, and no PDF page is larger than 5 m.
    const double side =
        std::max(sheet.area.width(), sheet.area.height()) * std::max(sheet.scale, 10.0 / Typesetter::size);
    if (format->extension != "dot" && side > 14'000) {
        throw TooLarge("the figure is too large to print: " + decimal(side / pointsPerMillimetre / 1000) +
                       " m across");
    }
    return {std::move(sheet), std::move(names), tidying.unused(), figure->omissions()};
}

Exported ExportJob::run(const Budget& budget) const {
    const std::string& extension = format->extension;
    if (extension == "json" || extension == "txt") {
        return {extension == "json" ? forestAsJson(*recording, budget)
                                    : treesOf(*this, options.resolved(exportOptions(), "export"), budget),
                std::vector<std::string>(edits.empty() ? 0 : 1,
                                         "this format holds the parses as they are, without the edits")};
    }
    Typesetter type = typesetter();
    const Proof proof = [&] {
        try {
            return layOut(type, budget);
        } catch (const TooLarge& error) {
            throw Error(error.what() + adviceOn(*this, nullptr, budget));
        }
    }();
    const Sheet& sheet = proof.sheet;
    Exported result;
    if (extension == "tex") {
        result = writeLatex(sheet);
    } else if (extension == "dot") {
        result.bytes = writeDot(sheet);
    } else {
        const std::map<std::string, std::string (*)(const Sheet&, Typesetter&)> writers{
            {"pdf", writePdf}, {"svg", writeSvg}, {"png", writePng}, {"html", writeHtml}};
        result.bytes = writers.at(extension)(sheet, type);
    }
    const auto warnings = warningsAbout(*this, proof, budget);
    result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
    return result;
}

} // namespace chartwright
