#include "app/session/samples.h"

#include "engine/formats/lattice/lattice_file.h"

#include <QDir>

#include <algorithm>

namespace chartwright {
namespace {

Sample sampleAt(const QString& path) {
    QFile file(path);
    const std::string text = file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
    return {QFileInfo(path).fileName().toStdString(), text, readNotes(text)};
}

} // namespace

const std::vector<Sample>& samples() {
    static const std::vector<Sample> all = [] {
        std::vector<Sample> found;
        const QDir folder(":/sample_grammars");
        for (const QString& name : folder.entryList(QDir::Files, QDir::Name)) {
            found.push_back(sampleAt(folder.filePath(name)));
        }
        std::ranges::stable_partition(
            found, [](const Sample& sample) { return sample.fileName == "attachment.pcfg"; });
        return found;
    }();
    return all;
}

const std::vector<SampleGroup>& sampleGroups() {
    static const std::vector<SampleGroup> all = [] {
        constexpr std::size_t mostRulesOfAToy = 100;
        // The middle four are in the order of Formalism.
        std::vector<SampleGroup> groups{
            {"Ambiguity and best-first parsing"},  {"The classic context-free algorithms"},
            {"Interpreted regular tree grammars"}, {"Discontinuous constituents"},
            {"Features and unification"},          {"Of real size"}};
        for (const Sample& sample : samples()) {
            const auto grammar = readGrammar(sample.text, sample.fileName).grammar;
            const Formalism formalism = grammar ? grammar->formalism() : Formalism::contextFree;
            const bool isPlain = formalism == Formalism::contextFree && sample.notes.algorithm.empty();
            SampleGroup& group = groups.at(isPlain ? 0 : 1 + static_cast<std::size_t>(formalism));
            (grammar && grammar->ruleCount() > mostRulesOfAToy ? groups.back() : group)
                .members.push_back(&sample);
        }
        std::erase_if(groups, [](const SampleGroup& group) { return group.members.empty(); });
        return groups;
    }();
    return all;
}

Sample templateFor(const Algorithm& algorithm, Formalism formalism) {
    const QString stem = ":/resources/templates/untitled.";
    for (const char* ending : {"cfg", "irtg", "pmcfg", "fcfg", "dcg"}) {
        Sample sample = sampleAt(stem + ending);
        if (const auto grammar = readGrammar(sample.text, sample.fileName).grammar;
            grammar->formalism() == formalism && algorithm.takes(*grammar)) {
            return sample;
        }
    }
    return sampleAt(stem + "cfg");
}

std::vector<Input> sampleLattices(const std::string& name) {
    QFile file(":/sample_grammars/" + QString::fromStdString(name));
    if (!isLatticeFileName(name) || !file.open(QIODevice::ReadOnly)) {
        return {};
    }
    return readLattices(file.readAll().toStdString(), QFileInfo(file).fileName().toStdString()).inputs;
}

} // namespace chartwright
