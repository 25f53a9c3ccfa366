#include "tests/widgets/support/drawing.h"

#include "engine/formats/grammar_file.h"
#include "engine/parsers/registry.h"

#include <QSettings>
#include <QTemporaryDir>

namespace chartwright {
namespace {

Typesetter& sharedTypesetter() {
    // Never freed: fonts must not outlive the application object by being destroyed after it.
    static auto* const type = new Typesetter;
    return *type;
}

bool isLabel(const Node& node) {
    return !node.lines.empty() && node.shape != Shape::cell;
}

} // namespace

void prepareGraphics() {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    static const QTemporaryDir settings;
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, settings.path());
    qputenv("XDG_DATA_HOME", settings.path().toLocal8Bit());
    QApplication::setOrganizationName("Chartwright tests");
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
}

std::vector<SampleRun> sampleRuns(std::size_t inputsOfEach) {
    std::vector<SampleRun> runs;
    for (const auto& path : samplePaths()) {
        const std::string text = sampleText(path.filename());
        const GrammarNotes notes = readNotes(text);
        const auto grammar = grammarOf(text, path.string());
        const Algorithm& algorithm =
            notes.algorithm.empty() ? stepwiseAlgorithm(*grammar) : algorithmNamed(notes.algorithm, *grammar);
        const auto parser = algorithm.prepare(grammar, notes.options);
        for (const std::string& input :
             notes.inputs | std::views::take(std::min(inputsOfEach, notes.inputs.size()))) {
            runs.push_back({path.filename().string() + " on '" + input + "'", input, &algorithm,
                            std::make_shared<Recording>(*parser, Input{input})});
        }
    }
    return runs;
}

std::unique_ptr<Figure> figureOf(const std::string& view, std::shared_ptr<const Recording> recording,
                                 const Options& options, Room room) {
    return viewNamed(view).figureOf({std::move(recording), options, &sharedTypesetter(), {}, room});
}

std::unique_ptr<Figure> printedFigureOf(const std::string& view, std::shared_ptr<const Recording> recording,
                                        const Options& options, Room room) {
    static Typesetter type(Typesetter::printFamily());
    return viewNamed(view).figureOf({std::move(recording), options, &type, {}, room, true});
}

std::string textOf(const Node& node) {
    std::vector<std::string> lines;
    lines.reserve(node.lines.size());
    for (const Phrase& line : node.lines) {
        lines.push_back(line.text());
    }
    return joined(lines, " ");
}

const Node* nodeWithText(const Diagram& diagram, const std::string& start) {
    const auto found = std::ranges::find_if(
        diagram.nodes, [&](const Node& node) { return textOf(node).starts_with(start); });
    return found == diagram.nodes.end() ? nullptr : &*found;
}

std::string overlappingLabels(const Diagram& diagram) {
    for (auto a = diagram.nodes.begin(); a != diagram.nodes.end(); ++a) {
        for (auto b = a + 1; isLabel(*a) && b != diagram.nodes.end(); ++b) {
            if (isLabel(*b) && grown(a->box, -0.5).intersects(b->box)) {
                return textOf(*a) + " overlaps " + textOf(*b);
            }
        }
    }
    return {};
}

std::string clippedLabel(const Diagram& diagram) {
    for (const Node& node : diagram.nodes) {
        for (const Phrase& line : node.lines) {
            if (sharedTypesetter().width(line, node.look.isBold()) > node.box.width() ||
                !grown(diagram.bounds, 0.01).contains(node.box)) {
                return textOf(node) + " does not fit";
            }
        }
    }
    return {};
}

std::string linkThroughLabel(const Diagram& diagram) {
    for (const Link& link : diagram.links) {
        const auto points = pointsAlong(link.curve, 2);
        for (const Node& node : diagram.nodes) {
            const QRectF inside = grown(node.box, -2);
            if (!link.hidden && isLabel(node) &&
                std::ranges::any_of(points, [&](QPointF point) { return inside.contains(point); })) {
                return "a line runs through " + textOf(node);
            }
        }
    }
    return {};
}

} // namespace chartwright
