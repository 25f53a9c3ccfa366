#include "widgets/panels/editor/sides.h"

#include "engine/core/text/unicode.h"
#include "engine/parsers/irtg/intersection/irtg_run.h"
#include "widgets/panels/controls.h"

#include <QStandardItemModel>

namespace chartwright {

QStringList listSides(QComboBox& list, const Grammar& grammar, const Options& options) {
    list.clear();
    const auto* irtg = dynamic_cast<const Irtg*>(&grammar);
    const std::size_t sides = irtg == nullptr ? 0 : irtg->interpretations().size();
    list.setVisible(sides > 1);
    if (sides < 2) {
        return {};
    }
    const auto add = [&list](const QStringList& names) { list.addItem(names.join(" + "), names.join(',')); };
    QStringList usable;
    for (std::size_t side = 0; side < sides; ++side) {
        const Interpretation& interpretation = irtg->interpretations()[side];
        const std::string obstacle = irtg->obstacleToParsing(side);
        add({QString::fromStdString(interpretation.name)});
        QStandardItem& entry = *static_cast<QStandardItemModel*>(list.model())->item(list.count() - 1);
        entry.setEnabled(obstacle.empty());
        entry.setToolTip(
            asToolTip(QString::fromStdString(obstacle.empty() ? interpretation.kind->title : obstacle)));
        if (obstacle.empty()) {
            usable += entry.text();
        }
    }
    constexpr qsizetype mostPaired = 8;
    for (qsizetype first = 0; usable.size() <= mostPaired && first < usable.size(); ++first) {
        for (qsizetype second = first + 1; second < usable.size(); ++second) {
            add({usable[first], usable[second]});
        }
    }
    if (usable.size() > 2) {
        add(usable);
    }
    const QString on =
        options.has(sidesOption) ? QString::fromStdString(options[sidesOption]) : list.itemText(0);
    if (list.findData(on) < 0) {
        add(on.split(','));
    }
    list.setCurrentIndex(list.findData(on));
    return on.split(',');
}

std::optional<std::string> translationOf(const Recording& recording, const std::string& on) {
    // This runs on the GUI thread, so a parse too large for the input's line is not even looked at.
    constexpr std::size_t mostNodes = 20'000;
    try {
        // The recording's own list may be busy with a view's long search.
        const auto derivation =
            recording.forest().empty() || !recording.best().isDefined()
                ? std::nullopt
                : NBest(recording.forest(), recording.best()).at(0, Budget({.timeoutSeconds = 0.05}));
        if (!derivation || derivation->nodes.size() > mostNodes) {
            return std::nullopt;
        }
        const auto values = recording.run().valuesOf(recording.run().treeOf(*derivation));
        std::vector<std::string> texts;
        for (const std::string& name : splitAt(on, ',')) {
            const auto value = std::ranges::find(values, name, &NamedValue::name);
            if (value == values.end() || !value->text || value->text->size() > 10 * mostNodes) {
                return std::nullopt;
            }
            texts.push_back(*value->text);
        }
        return joined(texts, "\t");
    } catch (const LimitReached&) {
        return std::nullopt;
    }
}

std::vector<Spans> spansInInputs(const Run& run, ItemId item) {
    const auto* irtg = dynamic_cast<const IrtgRun*>(&run);
    if (irtg == nullptr) {
        return {item != none<ItemId> && run.lattice().isSentence() ? run.spansOf(item) : Spans()};
    }
    std::vector<Spans> spans;
    for (const IrtgPass& pass : irtg->log().passes) {
        const Part part = irtg->partIn(spans.size(), item);
        const bool isSentence = pass.algebra().takesLattices() && pass.decomposition->lattice()->isSentence();
        spans.push_back(isSentence && part != noPart ? pass.decomposition->spansOf(part) : Spans());
    }
    return spans;
}

} // namespace chartwright
