#include "app/window/lattice_files.h"

#include "app/window/grammar_document.h"
#include "engine/core/text/unicode.h"
#include "engine/deduction/results/forest_grammar.h"
#include "engine/formats/context_free/nltk_writer.h"
#include "engine/formats/lattice/lattice_file.h"

#include <QFileDialog>

namespace chartwright {

LatticeFiles::LatticeFiles(QWidget* window, std::string legacyEncoding)
    : window_(window), legacyEncoding_(std::move(legacyEncoding)) {
    connect(&worker_, &Worker::failed, this, [this](const QString& message) { complain(window_, message); });
}

Input LatticeFiles::inputFor(const std::string& text) const {
    const auto named = std::ranges::find(inputs_, trimmed(text), &Input::text);
    return named == inputs_.end() ? Input{text} : *named;
}

void LatticeFiles::open(const QString& path) {
    worker_.submit([this, file = QFileInfo(path).filesystemFilePath()](const Worker::Line& line) {
        line.post([this, file,
                   reading = std::make_shared<LatticeReading>(
                       readLatticeFile(file, {{"encoding", legacyEncoding_}}))] {
            adopt(std::move(reading->inputs));
            emit opened();
            if (!reading->warnings.empty()) {
                complain(window_, QString::fromStdString(reading->warnings.front().format(file.string())));
            }
        });
    });
}

std::vector<Input> LatticeFiles::ofSample(const std::string& name) {
    QFile file(":/sample_grammars/" + QString::fromStdString(name));
    if (!isLatticeFileName(name) || !file.open(QIODevice::ReadOnly)) {
        return {};
    }
    return readLattices(file.readAll().toStdString(), QFileInfo(file).fileName().toStdString()).inputs;
}

void LatticeFiles::openChosen() {
    const QString path = QFileDialog::getOpenFileName(
        window_, tr("Open a lattice"), {},
        tr("Lattices (*.att *.fst *.fsa *.fst.txt *.fsa.txt *.slf *.lat *.plf);;All files (*)"));
    if (!path.isEmpty()) {
        open(path);
    }
}

void LatticeFiles::mergeChosen() {
    const QString path = QFileDialog::getOpenFileName(window_, tr("Merge a file of sentences"));
    if (path.isEmpty()) {
        return;
    }
    worker_.submit([this, file = QFileInfo(path).filesystemFilePath()](const Worker::Line& line) {
        std::vector<std::vector<std::string>> sentences;
        const DecodedText decoded = readTextFile(file, legacyEncoding_);
        std::ranges::transform(splitAt(composed(decoded.text), '\n'), std::back_inserter(sentences),
                               splitAtSpaces);
        std::erase(sentences, std::vector<std::string>());
        if (sentences.empty()) {
            throw Error(file.string() + " has no sentence to merge");
        }
        line.post([this, caveat = decoded.style.caveat(),
                   input = Input{file.filename().string() + ", merged", Lattice::merged(sentences)}] {
            adopt({input});
            emit opened();
            if (!caveat.empty()) {
                complain(window_, QString::fromStdString(input.text + ": " + caveat));
            }
        });
    });
}

void LatticeFiles::saveForest(std::shared_ptr<const Recording> recording) {
    if (!recording || recording->ending() != Recording::Ending::complete || recording->forest().empty() ||
        recording->run().grammar().formalism() != Formalism::contextFree) {
        complain(
            window_,
            tr("There is no forest to save: a context-free grammar must have parsed the input to the end."));
        return;
    }
    const QString path = QFileDialog::getSaveFileName(
        window_, tr("Save the forest as a grammar"),
        recording->run().isWeighted() ? "forest.pcfg" : "forest.cfg", tr("Grammars (*.cfg *.pcfg)"));
    if (path.isEmpty()) {
        return;
    }
    worker_.submit([recording = std::move(recording),
                    file = QFileInfo(path).filesystemFilePath()](const Worker::Line& line) {
        const auto result = forestAsGrammar(recording->run(), recording->forest(),
                                            ForestGrammar::mostFlatRules, Budget({}, line.stop()));
        writeFileAtomically(file, writeNltkCfg(result.grammar));
    });
}

} // namespace chartwright
